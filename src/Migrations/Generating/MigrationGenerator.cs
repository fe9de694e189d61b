using System.Globalization;
using System.Xml.Linq;

namespace Tandem.Migrations;

internal static class MigrationGenerator
{
    /// <summary>Writes a new migration into a folder, and returns its path.</summary>
    public static string Write(string name, string folder, DateTimeOffset now)
    {
        var words = MigrationTemplate.WordsOf(name);
        var className = string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        if (
            className is not { Length: > 0 and <= 120 }
            || !char.IsLetter(className[0])
            || !name.All(c => char.IsLetterOrDigit(c) || c is ' ' or '_' or '-')
            || className is "Up" or "Down" or "Migration"
        )
        {
            throw FieldErrors.Single(
                "name",
                "Must start with a letter, and have up to 120 letters and digits that say what it does, as in AddEmailToUsers."
            );
        }

        var directory = new DirectoryInfo(folder);
        var existing = directory.Exists
            ? directory
                .GetFiles("*_*.cs")
                .Select(file => Path.GetFileNameWithoutExtension(file.Name).Split('_', 2))
                .ToList()
            : [];
        if (existing.Exists(parts => parts[1].Equals(className, StringComparison.OrdinalIgnoreCase)))
        {
            throw FieldErrors.Single("name", $"{directory.FullName} has a migration named {className} already.");
        }

        // Later than every other, although two are made in one second or a colleague's clock is ahead.
        var version = Math.Max(
            long.Parse(
                now.UtcDateTime.ToString("yyyyMMddHHmmss", CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            ),
            existing.Max(parts => Numbers.ParseId(parts[0])) + 1 ?? 0
        );
        var path = Path.Combine(directory.FullName, $"{Numbers.Text(version)}_{className}.cs");
        directory.Create();
        File.WriteAllText(path, MigrationTemplate.For(words).Render(NamespaceOf(directory), className, version));
        return path;
    }

    private static string NamespaceOf(DirectoryInfo folder)
    {
        var names = new Stack<string>();
        for (var current = folder; current is not null; current = current.Parent)
        {
            if (current.GetFiles("*.csproj").MinBy(file => file.Name.Length) is { } project)
            {
                var stem = Path.GetFileNameWithoutExtension(project.Name);
                names.Push(
                    RootNamespaceOf(project)?.Replace("$(MSBuildProjectName)", stem, StringComparison.Ordinal) ?? stem
                );
                return string.Join(
                    '.',
                    names
                        .SelectMany(name => name.Split('.', StringSplitOptions.RemoveEmptyEntries))
                        .Select(AsIdentifier)
                );
            }

            names.Push(current.Name);
        }

        return AsIdentifier(folder.Name);
    }

    private static string? RootNamespaceOf(FileInfo project)
    {
        try
        {
            return
                XDocument
                    .Load(project.FullName)
                    .Descendants()
                    .LastOrDefault(element => element.Name.LocalName == "RootNamespace")
                    ?.Value.Trim()
                    is [_, ..] root
                ? root
                : null;
        }
        catch (System.Xml.XmlException exception)
        {
            throw FieldErrors.Single(
                "--folder",
                $"Its project file {project.FullName} cannot be read. {exception.Message}"
            );
        }
    }

    // C#'s keywords are all in lower case, so such a name is escaped in case it is one.
    private static string AsIdentifier(string name) =>
        string.Concat(name.Select(c => char.IsLetterOrDigit(c) ? c : '_')) is var plain && char.IsDigit(plain[0])
            ? "_" + plain
        : Keywords.Contains(plain) ? "@" + plain
        : plain;

    private static readonly HashSet<string> Keywords =
    [
        .. """
            abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else enum event explicit extern false
            finally fixed float for foreach goto if implicit in int interface internal is lock long namespace new null object operator out override params private
            protected public readonly ref return sbyte sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked
            unsafe ushort using virtual void volatile while
            """.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
    ];
}
