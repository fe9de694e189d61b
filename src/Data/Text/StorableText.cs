using System.Text;

namespace Tandem.Data;

/// <summary>Makes diagnostic text fit for PostgreSQL, which refuses NUL and broken surrogate pairs.</summary>
internal static class StorableText
{
    public static string Clean(string text) =>
        text.Contains('\0') || text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF')
            ? Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\0', '\uFFFD')
            : text;

    public static string Clip(string text, int length) =>
        Clean(text.Length > length ? string.Concat(text.AsSpan(0, length), "…") : text);

    /// <summary>Text for one line of a log or terminal, in which it can neither start a line nor send an escape sequence.</summary>
    public static string OneLine(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)) : text;
}
