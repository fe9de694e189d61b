using System.Text.RegularExpressions;

namespace Tandem.Tests;

/// <summary>Reads the steps that a page of the manual tells its reader to take. CONTRIBUTING.md has the conventions.</summary>
internal static partial class ManualPage
{
    /// <summary>The README and the pages under docs, relative to the repository.</summary>
    public static IEnumerable<string> All =>
        Directory
            .GetFiles(Repository.PathOf("docs"), "*.md")
            .Select(path => $"docs/{Path.GetFileName(path)}")
            .Order()
            .Prepend("README.md");

    public static List<ManualStep> StepsOf(string page)
    {
        List<ManualStep> steps = [];
        foreach (Match match in Step().Matches(File.ReadAllText(Repository.PathOf(page))))
        {
            var groups = match.Groups;
            if (groups["program"].Success)
            {
                var arguments = groups["arguments"].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries);
                steps.Add(new ManualStep.Start(groups["program"].Value, arguments));
            }
            else if (groups["printed"].Success)
            {
                steps.Add(new ManualStep.ExpectPrinted(groups["printed"].Value));
            }
            else if (!groups["skip"].Success)
            {
                steps.Add(
                    new ManualStep.Run(
                        groups["commands"].Value,
                        groups["output"].Success ? groups["output"].Value : null
                    )
                );
            }
        }

        return steps;
    }

    [GeneratedRegex(
        """
            <!--\ run:\ (?<program>\w+)(?<arguments>[^\n]*?)\ -->
            | <!--\ prints\ -->\s*```text\n(?<printed>.*?)\n```
            | (?<skip><!--\ not\ run[^\n]*-->\s*)?^```sh\n(?<commands>.*?)\n```(?:\n\n```(?:json|text)\n(?<output>.*?)\n```)?
            """,
        RegexOptions.Singleline | RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Step();
}
