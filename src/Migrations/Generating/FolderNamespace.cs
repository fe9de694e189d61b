using System.Xml;
using System.Xml.Linq;

namespace Tandem.Migrations;

/// <summary>
/// Finds the namespace for a new file: its project's root namespace, then the folders below the project.
/// </summary>
internal static class FolderNamespace
{
    private const string KeywordList = """
        abstract as base bool break byte case catch char checked class const continue decimal default delegate do double
        else enum event explicit extern false finally fixed float for foreach goto if implicit in int interface internal
        is lock long namespace new null object operator out override params private protected public readonly ref return
        sbyte sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked
        unsafe ushort using virtual void volatile while
        """;

    private static readonly HashSet<string> Keywords = [.. KeywordList.ReplaceLineEndings(" ").Split(' ')];

    /// <summary>Outside any project, it is the folder's name.</summary>
    public static string Of(DirectoryInfo folder)
    {
        var names = new Stack<string>();
        for (var current = folder; current is not null; current = current.Parent)
        {
            var project = current.GetFiles("*.csproj").MinBy(file => file.Name.Length);
            if (project is not null)
            {
                names.Push(RootNamespaceOf(project));
                var parts = names.SelectMany(name => name.Split('.', StringSplitOptions.RemoveEmptyEntries));
                return string.Join('.', parts.Select(ToIdentifier));
            }

            names.Push(current.Name);
        }

        return ToIdentifier(folder.Name);
    }

    private static string RootNamespaceOf(FileInfo project)
    {
        var projectName = Path.GetFileNameWithoutExtension(project.Name);
        var property = Load(project).Descendants().LastOrDefault(element => element.Name.LocalName == "RootNamespace");
        var rootNamespace = property?.Value.Trim();
        if (string.IsNullOrEmpty(rootNamespace))
        {
            return projectName;
        }

        return rootNamespace.Replace("$(MSBuildProjectName)", projectName, StringComparison.Ordinal);
    }

    private static XDocument Load(FileInfo project)
    {
        try
        {
            return XDocument.Load(project.FullName);
        }
        catch (XmlException exception)
        {
            throw FieldErrors.Single(
                "--folder",
                $"Its project file {project.FullName} cannot be read. {exception.Message}"
            );
        }
    }

    private static string ToIdentifier(string name)
    {
        var identifier = string.Concat(name.Select(character => char.IsLetterOrDigit(character) ? character : '_'));
        if (char.IsDigit(identifier[0]))
        {
            return "_" + identifier;
        }

        return Keywords.Contains(identifier) ? "@" + identifier : identifier;
    }
}
