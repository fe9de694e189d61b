using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Tandem.Tests;

/// <summary>Holds the source to the rules for folders in docs/architecture.md.</summary>
public sealed class FolderRuleTests
{
    // Stands for the files at the top of a project, which may use every folder and which no folder may use.
    private const string Top = "";

    public static TheoryData<string> Projects { get; } = ["Data", "Migrations", "Jobs", "Host"];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_folder_uses_only_the_folders_that_are_listed_before_it(string project)
    {
        List<string> order = [.. DocumentedFoldersOf(project), Top];
        var files = SourceFilesOf(project);
        Assert.Equal(order.Order(), files.Select(FolderOf).Append(Top).Distinct().Order());

        var uses = FindUses(project, files).ToList();
        Assert.NotEmpty(uses);
        var upward = uses.Where(use => order.IndexOf(FolderOf(use.Declaration)) > order.IndexOf(FolderOf(use.User)));
        Assert.Equal("", string.Join('\n', upward.Select(use => $"{use.User} uses {use.Declaration}").Distinct()));
    }

    [Fact]
    public void Routes_call_no_store()
    {
        var routes = SourceFilesOf("Host")
            .Where(file => file.FilePath.EndsWith("Routes.cs", StringComparison.Ordinal))
            .ToList();
        Assert.NotEmpty(routes);
        Assert.All(routes, file => Assert.DoesNotMatch(@"\b\w+Store\.\w+|\bDatabase\b", file.ToString()));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void The_tests_have_the_folders_of_the_source(string project) =>
        Assert.All(Directory.GetDirectories(Repository.PathOf($"tests/{project}")).Select(Path.GetFileName), folder =>
            Assert.True(Directory.Exists(Repository.PathOf($"src/{project}/{folder}")), folder)
        );

    private static string[] DocumentedFoldersOf(string project)
    {
        var page = File.ReadAllText(Repository.PathOf("docs/architecture.md"));
        var row = Regex.Match(page, $@"^\| {project} \| (.*) \|$", RegexOptions.Multiline).Groups[1].Value;
        return row.Split(", ");
    }

    private static List<SyntaxTree> SourceFilesOf(string project)
    {
        var root = Repository.PathOf($"src/{project}");
        return Directory
            .EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
            .Where(path => path.Split('/')[0] is not ("bin" or "obj"))
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(root, path)), path: path))
            .ToList();
    }

    private static string FolderOf(SyntaxTree file) => FolderOf(file.FilePath);

    private static string FolderOf(string path) => path.Contains('/') ? path.Split('/')[0] : Top;

    // The compiler says what each name refers to. The IL would not show the use of a constant.
    private static IEnumerable<(string User, string Declaration)> FindUses(string project, List<SyntaxTree> files)
    {
        var compilation = Compile(project, files);
        foreach (var file in files)
        {
            var model = compilation.GetSemanticModel(file);
            foreach (var name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                var symbol = model.GetSymbolInfo(name).Symbol;
                if (
                    symbol is not (null or INamespaceSymbol)
                    && symbol.Locations.FirstOrDefault()?.SourceTree is { } declaration
                )
                {
                    yield return (file.FilePath, declaration.FilePath);
                }
            }
        }
    }

    private static CSharpCompilation Compile(string project, List<SyntaxTree> files)
    {
        var assembly = $"Tandem.{project}";
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) != assembly)
            .Select(path => MetadataReference.CreateFromFile(path));
        var globalUsings = Directory
            .EnumerateFiles(Repository.PathOf($"src/{project}/obj"), "*.GlobalUsings.g.cs", SearchOption.AllDirectories)
            .MaxBy(File.GetLastWriteTimeUtc)!;
        return CSharpCompilation.Create(
            assembly,
            [.. files, CSharpSyntaxTree.ParseText(File.ReadAllText(globalUsings))],
            references
        );
    }
}
