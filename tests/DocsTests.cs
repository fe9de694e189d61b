using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;

namespace Tandem.Tests;

/// <summary>Holds the manual's examples, links and reference tables to the code.</summary>
public sealed class DocsTests
{
    private static readonly string[] Pages =
    [
        Repository.PathOf("README.md"),
        Repository.PathOf("CONTRIBUTING.md"),
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md"),
    ];

    [Fact]
    public void Every_C_sharp_example_is_a_snippet_of_a_compiled_program() =>
        Assert.All(Pages, page =>
            Assert.DoesNotMatch(
                @"(?<!<!-- snippet: [^\n]*-->\n)```(?:cs|csharp|razor|cshtml)\n",
                File.ReadAllText(page)
            )
        );

    [Fact]
    public void Every_example_program_is_run_by_a_page()
    {
        var started = ManualPage
            .All.SelectMany(ManualPage.StepsOf)
            .OfType<ManualStep.Start>()
            .Select(start => start.Program);
        var programs = Directory
            .GetDirectories(Repository.PathOf("samples/Examples"))
            .Select(Path.GetFileName)
            .Except(["bin", "obj"]);
        Assert.Empty(programs.Except(started));
    }

    [Fact]
    public void Every_link_leads_to_a_page_and_a_heading() => Assert.All(Pages, AssertLinksResolve);

    [Fact]
    public void Every_setting_is_in_the_reference()
    {
        var reference = File.ReadAllText(Repository.PathOf("docs/settings.md"));
        Assert.All(KeysOf(typeof(TandemSettings), "Tandem"), key =>
            Assert.Contains($"`{key}", reference, StringComparison.OrdinalIgnoreCase)
        );
    }

    [Fact]
    public void The_table_of_error_codes_is_in_step()
    {
        var rows = ErrorCodes.All.Select(TableRowOf);
        var documented = File.ReadLines(Repository.PathOf("docs/error-codes.md"))
            .Where(line => Regex.IsMatch(line, @"^\| [A-Z]+\d+ "));
        Assert.True(
            rows.SequenceEqual(documented),
            "docs/error-codes.md should have these rows:\n" + string.Join('\n', rows)
        );
    }

    private static void AssertLinksResolve(string page)
    {
        var links = Regex.Matches(File.ReadAllText(page), @"\]\((?!http)(?<file>[^)#]*)(?:#(?<anchor>[^)]+))?\)");
        foreach (Match link in links)
        {
            var file = link.Groups["file"].Value;
            var target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
            Assert.True(File.Exists(target), link.Value);

            var anchor = link.Groups["anchor"];
            var anchors = File.ReadLines(target).Where(line => line.StartsWith('#')).Select(AnchorOf);
            Assert.True(!anchor.Success || anchors.Contains(anchor.Value), link.Value);
        }
    }

    private static string AnchorOf(string heading)
    {
        var title = heading.TrimStart('#', ' ').ToLowerInvariant();
        return Regex.Replace(title, @"[^\w -]", "").Replace(' ', '-');
    }

    private static string TableRowOf(ErrorCode code)
    {
        var recoverable = code.Recoverable ? "yes" : "no";
        return $"| {code.Id} | {code.Title} | {code.Category} | {EnumNames.Of(code.Severity)} "
            + $"| {code.HttpStatus} | {recoverable} | {code.Hint} |";
    }

    // The configuration key of each setting in a type, including those of its nested sections.
    private static IEnumerable<string> KeysOf(Type type, string key)
    {
        var contract = TandemJson.Options.GetTypeInfo(type);
        if (contract.Kind != JsonTypeInfoKind.Object)
        {
            return [key];
        }

        return contract.Properties.SelectMany(property => KeysOf(property.PropertyType, $"{key}:{property.Name}"));
    }
}
