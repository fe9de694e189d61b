namespace Tandem.Data;

/// <summary>
/// The characters of a text from <paramref name="Start"/> up to, but not including, <paramref name="End"/>.
/// </summary>
internal readonly record struct TextRange(int Start, int End);
