namespace Tandem.Host;

/// <summary>A place in the log, as <c>epoch.position</c>. A final <c>~</c> says that the current values had not all been sent yet.</summary>
internal readonly record struct StreamCursor(string Epoch, long Position, bool LacksValues = false)
{
    /// <summary>Null if the text is no cursor.</summary>
    public static StreamCursor? Parse(string? text) =>
        text?.Trim().Trim('"').Split('.') is [{ Length: > 0 } epoch, var rest]
        && Numbers.ParseId(rest.TrimEnd('~')) is { } position
            ? new(epoch, position, rest.EndsWith('~'))
            : null;

    public override string ToString() => $"{Epoch}.{Numbers.Text(Position)}{(LacksValues ? "~" : "")}";
}
