using Spectre.Console;

namespace Tandem.Host;

/// <summary>
/// Writes a command's output. Colour is for terminals only, and no line is wrapped, so that each can be copied or
/// piped.
/// </summary>
internal static class Terminal
{
    private const int UnwrappedWidth = 100_000;

    private static readonly Style HeaderStyle = new(decoration: Decoration.Bold);
    private static readonly Style ErrorStyle = new(Color.Red, decoration: Decoration.Bold);
    private static readonly Style HintStyle = new(Color.Yellow);

    public static void WriteJson<T>(T value) => Console.WriteLine(TandemJson.Write(value));

    public static void WriteTable(string[] headers, IEnumerable<string?[]> rows)
    {
        var table = new Table().Border(TableBorder.None);
        foreach (var header in headers)
        {
            table.AddColumn(new TableColumn(new Text(header, HeaderStyle)).PadRight(2));
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(StorableText.ToSingleLine(cell ?? ""))));
        }

        CreateConsole(Console.Out, Console.IsOutputRedirected).Write(table);
    }

    public static void WriteFailure(ErrorCode code, string message, string? stack = null)
    {
        var console = CreateConsole(Console.Error, Console.IsErrorRedirected);
        console.Write(new Text($"error {code.Id}: ", ErrorStyle));
        foreach (var line in message.ReplaceLineEndings("\n").Split('\n'))
        {
            console.WriteLine(StorableText.ToSingleLine(line));
        }

        if (code.Hint is not null)
        {
            console.Write(new Text(code.Hint + Environment.NewLine, HintStyle));
        }

        if (stack is not null)
        {
            Console.Error.WriteLine(stack);
        }
    }

    private static IAnsiConsole CreateConsole(TextWriter writer, bool isRedirected)
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = isRedirected ? AnsiSupport.No : AnsiSupport.Detect,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = UnwrappedWidth;
        return console;
    }
}
