using System.Text.RegularExpressions;

namespace Shop;

/// <summary>Prints each command with each of its flags and arguments, one to a line, as the help names them.</summary>
internal static class CommandList
{
    public static async Task PrintAsync(string[] command)
    {
        var section = "";
        foreach (var line in await ReadHelpAsync(command))
        {
            if (!line.StartsWith(' '))
            {
                section = line;
                continue;
            }

            // A row is indented by two spaces, and two more part its names from its description.
            var names = Regex.Match(line, @"^  (\S.*?)(  |$)").Groups[1].Value;
            if (names == "")
            {
                continue;
            }

            if (section == "Commands:")
            {
                string[] subcommand = [.. command, names.Split(' ', ',')[0]];
                Console.WriteLine(string.Join(' ', subcommand));
                await PrintAsync(subcommand);
            }
            else if (section is "Options:" or "Arguments:")
            {
                foreach (Match name in Regex.Matches(names, @"--[\w-]+|^<[^>]+>"))
                {
                    Console.WriteLine(string.Join(' ', [.. command, name.Value]));
                }
            }
        }
    }

    private static async Task<string[]> ReadHelpAsync(string[] command)
    {
        var console = Console.Out;
        await using var help = new StringWriter();
        Console.SetOut(help);
        await Program.Build([]).RunTandemAsync([.. command, "--help"]);
        Console.SetOut(console);
        return help.ToString().Split(Environment.NewLine);
    }
}
