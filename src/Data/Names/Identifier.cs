using System.Security.Cryptography;
using System.Text;

namespace Tandem.Data;

/// <summary>
/// A name that is safe in SQL: letters, digits and underscores, no leading digit, at most 63 bytes, and no reserved
/// word. It is always written in quotes, so its letter case counts.
/// </summary>
public abstract record Identifier
{
    internal const int MaxBytes = 63;

    private const int SuffixHashBytes = 4;

    internal static readonly HashSet<string> ReservedWords = new(
        """
        all analyse analyze and any array as asc asymmetric authorization binary both case cast check collate
        collation column concurrently constraint create cross current_catalog current_date current_role current_schema
        current_time current_timestamp current_user default deferrable desc distinct do else end except false fetch
        for foreign freeze from full grant group having ilike in initially inner intersect into is isnull join lateral
        leading left like limit localtime localtimestamp natural not notnull null offset on only or order outer
        overlaps placing primary references returning right select session_user similar some symmetric system_user
        table tablesample then to trailing true union unique user using variadic verbose when where window with
        """.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
        StringComparer.OrdinalIgnoreCase
    );

    private protected Identifier(string value, string kind)
    {
        if (FindError(value) is { } error)
        {
            throw new ArgumentException($"'{StorableText.Truncate(value, 80)}' cannot name {kind}: {error}");
        }

        Value = value;
    }

    /// <summary>The name without quotes.</summary>
    public string Value { get; }

    private protected virtual string Quoted => Quote(Value);

    /// <summary>The name as it is written in SQL.</summary>
    public sealed override string ToString() => Quoted;

    internal static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>
    /// Builds <c>prefix_table_parts</c>. A name that is too long is cut and ends in a hash of the full name, so that
    /// two long names stay distinct.
    /// </summary>
    private protected static string ConventionalName(string prefix, TableName table, IEnumerable<string> parts)
    {
        var fullName = string.Join('_', [prefix, table.Value, .. parts]);
        if (!IsTooLong(fullName))
        {
            return fullName;
        }

        var hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(fullName)), 0, SuffixHashBytes);
        var length = Math.Min(fullName.Length, MaxBytes);
        while (IsTooLong($"{fullName[..length]}_{hash}"))
        {
            length--;
        }

        return $"{fullName[..length]}_{hash}";
    }

    private static string? FindError(string value)
    {
        if (value == "")
        {
            return "it is empty.";
        }

        if (!value.All(c => char.IsLetter(c) || char.IsAsciiDigit(c) || c == '_'))
        {
            return "it may have only letters, digits and underscores.";
        }

        if (char.IsAsciiDigit(value[0]))
        {
            return "it starts with a digit.";
        }

        if (IsTooLong(value))
        {
            return $"it is longer than {MaxBytes} bytes, where PostgreSQL would cut it.";
        }

        return ReservedWords.Contains(value) ? "it is a reserved word." : null;
    }

    private static bool IsTooLong(string name) => Encoding.UTF8.GetByteCount(name) > MaxBytes;
}
