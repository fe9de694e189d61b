using Spectre.Console;

namespace Tandem.Host;

/// <summary>A command's output. Colour is for terminals only, and no line is wrapped, so that each can be copied or piped.</summary>
internal static class Terminal
{
    public static void WriteJson<T>(T value) => Console.WriteLine(TandemJson.Write(value));

    public static void WriteTable(string[] headers, IEnumerable<string?[]> rows)
    {
        var table = new Table()
            .Border(TableBorder.None)
            .AddColumns([
                .. headers.Select(header =>
                    new TableColumn(new Text(header, new(decoration: Decoration.Bold))).PadRight(2)
                ),
            ]);
        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(StorableText.OneLine(cell ?? ""))));
        }

        For(Console.Out, Console.IsOutputRedirected).Write(table);
    }

    public static void WriteFailure(ErrorCode code, string message, string? stack = null)
    {
        var console = For(Console.Error, Console.IsErrorRedirected);
        console.Write(new Text($"error {code.Id}: ", new(Color.Red, decoration: Decoration.Bold)));
        foreach (var line in message.ReplaceLineEndings("\n").Split('\n'))
        {
            console.WriteLine(StorableText.OneLine(line));
        }

        if (code.Hint is not null)
        {
            console.Write(new Text(code.Hint + Environment.NewLine, new(Color.Yellow)));
        }

        if (stack is not null)
        {
            Console.Error.WriteLine(stack);
        }
    }

    private static IAnsiConsole For(TextWriter writer, bool isRedirected)
    {
        var console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = isRedirected ? AnsiSupport.No : AnsiSupport.Detect,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = 100_000;
        return console;
    }
}
