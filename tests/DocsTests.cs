using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;

namespace Tandem.Tests;

public sealed class DocsTests
{
    private static readonly string[] Pages =
    [
        Repository.PathOf("README.md"),
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md"),
    ];

    [Fact]
    public void Every_C_sharp_example_is_compiled_in_the_sample_or_the_tests()
    {
        string[] folders = ["samples", "tests"];
        var sources = folders
            .SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories))
            .Select(path => Squeeze(File.ReadAllText(path)))
            .ToList();
        var examples = Pages
            .SelectMany(page => Regex.Matches(File.ReadAllText(page), "```csharp\n(.*?)```", RegexOptions.Singleline))
            .Select(match => Squeeze(match.Groups[1].Value))
            .ToList();
        Assert.NotEmpty(examples);
        Assert.All(examples, example =>
            Assert.True(sources.Exists(source => source.Contains(example, StringComparison.Ordinal)), example)
        );
    }

    [Fact]
    public void Every_link_leads_to_a_page_and_a_heading() => Assert.All(Pages, page =>
        {
            foreach (Match link in Regex.Matches(File.ReadAllText(page), @"\]\((?!http)([^)#]*)(?:#([^)]+))?\)"))
            {
                var target =
                    link.Groups[1].Value == ""
                        ? page
                        : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
                Assert.True(File.Exists(target), link.Value);
                var headings = File.ReadLines(target)
                    .Where(line => line.StartsWith('#'))
                    .Select(line =>
                        Regex.Replace(line.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
                    );
                Assert.True(!link.Groups[2].Success || headings.Contains(link.Groups[2].Value), link.Value);
            }
        });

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
        var rows = ErrorCodes.All.Select(code =>
            $"| {code.Id} | {code.Title} | {code.Category} | {Words.Of(code.Severity)} | {code.HttpStatus} | {(code.Recoverable ? "yes" : "no")} | {code.Hint} |"
        );
        var documented = File.ReadLines(Repository.PathOf("docs/error-codes.md"))
            .Where(line => Regex.IsMatch(line, @"^\| [A-Z]+\d+ "));
        Assert.True(
            rows.SequenceEqual(documented),
            "docs/error-codes.md should have these rows:\n" + string.Join('\n', rows)
        );
    }

    private static string Squeeze(string code) => Regex.Replace(code, @"\s+", " ").Trim();

    private static IEnumerable<string> KeysOf(Type type, string key) =>
        TandemJson.Options.GetTypeInfo(type) is { Kind: JsonTypeInfoKind.Object } contract
            ? contract.Properties.SelectMany(property => KeysOf(property.PropertyType, $"{key}:{property.Name}"))
            : [key];
}
