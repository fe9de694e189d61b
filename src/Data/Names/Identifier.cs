using System.Text;

namespace Tandem.Data;

/// <summary>
/// A name that is safe in SQL: letters, digits and underscores, no leading digit, at most 63 bytes, and no reserved word.
/// It is always written in quotes, so its letter case counts.
/// </summary>
public abstract record Identifier
{
    internal const int LongestBytes = 63;

    internal static readonly HashSet<string> ReservedWords = new(
        """
        all analyse analyze and any array as asc asymmetric authorization binary both case cast check collate collation column concurrently constraint
        create cross current_catalog current_date current_role current_schema current_time current_timestamp current_user default deferrable desc
        distinct do else end except false fetch for foreign freeze from full grant group having ilike in initially inner intersect into is isnull join
        lateral leading left like limit localtime localtimestamp natural not notnull null offset on only or order outer overlaps placing primary
        references returning right select session_user similar some symmetric system_user table tablesample then to trailing true union unique user
        using variadic verbose when where window with
        """.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
        StringComparer.OrdinalIgnoreCase
    );

    private protected Identifier(string value, string kind) =>
        Value = Problem(value) is { } problem
            ? throw new ArgumentException($"'{StorableText.Clip(value, 80)}' cannot name {kind}: {problem}")
            : value;

    /// <summary>The name without quotes.</summary>
    public string Value { get; }

    private protected virtual string Quoted => Quote(Value);

    /// <summary>The name as it is written in SQL.</summary>
    public sealed override string ToString() => Quoted;

    internal static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    internal static string? Problem(string value) =>
        value == "" ? "it is empty."
        : !value.All(c => char.IsLetter(c) || char.IsAsciiDigit(c) || c == '_')
            ? "it may have only letters, digits and underscores."
        : char.IsAsciiDigit(value[0]) ? "it starts with a digit."
        : Encoding.UTF8.GetByteCount(value) > LongestBytes
            ? $"it is longer than {LongestBytes} bytes, where PostgreSQL would cut it."
        : ReservedWords.Contains(value) ? "it is a reserved word."
        : null;

    // A name that is too long ends in a hash of the whole, so that two long names stay two.
    private protected static string Conventional(string prefix, TableName table, IEnumerable<string> parts)
    {
        var whole = string.Join('_', [prefix, table.Value, .. parts]);
        var name = whole;
        for (
            var length = Math.Min(whole.Length, LongestBytes);
            Encoding.UTF8.GetByteCount(name) > LongestBytes;
            length--
        )
        {
            name =
                $"{whole[..length]}_{Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(Encoding.UTF8.GetBytes(whole)), 0, 4)}";
        }

        return name;
    }
}
