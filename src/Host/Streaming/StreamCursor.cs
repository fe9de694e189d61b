namespace Tandem.Host;

/// <summary>
/// A client's position in the log, written <c>epoch.position</c>. A final <c>~</c> says that it had not been sent all
/// the current values yet.
/// </summary>
internal readonly record struct StreamCursor(string Epoch, long Position, bool LacksValues = false)
{
    /// <summary>Null if the text is no cursor.</summary>
    public static StreamCursor? Parse(string? text)
    {
        var parts = text?.Trim().Trim('"').Split('.');
        if (parts is not [var epoch, var rest] || epoch.Length == 0)
        {
            return null;
        }

        if (Numbers.ParseId(rest.TrimEnd('~')) is not { } position)
        {
            return null;
        }

        return new StreamCursor(epoch, position, LacksValues: rest.EndsWith('~'));
    }

    public override string ToString() => $"{Epoch}.{Numbers.Format(Position)}{(LacksValues ? "~" : "")}";
}
