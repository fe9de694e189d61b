using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace Tandem.Data;

/// <summary>One page of a list that is ordered by a unique key. The cursor is that key, made opaque.</summary>
internal sealed record PageRequest(int Limit = PageRequest.DefaultLimit, string? Cursor = null)
{
    public const int DefaultLimit = 100;
    public const int MostItems = 1000;

    public static readonly PageRequest All = new(int.MaxValue - 1) { MostBytes = long.MaxValue };

    private const string Marker = "k:";
    private static readonly UTF8Encoding Strict = new(false, throwOnInvalidBytes: true);

    /// <summary>One row more than the page holds, which tells whether there is a next page.</summary>
    public int Fetch => Limit + 1;

    /// <summary>The row that reaches this size is the page's last.</summary>
    public long MostBytes { get; private init; } = 16 << 20;

    public string? AfterText => Cursor is null ? null : Decode(Cursor) ?? throw BadCursor();

    public long? AfterNumber =>
        AfterText is not { } key ? null
        : long.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
        : throw BadCursor();

    public static string Encode(object key) =>
        Base64Url.EncodeToString(Encoding.UTF8.GetBytes(string.Create(CultureInfo.InvariantCulture, $"{Marker}{key}")));

    public static TandemException BadCursor() =>
        FieldErrors.Single("after", "This is not a cursor of this list. Pass the `next` of the page before.");

    public Page<T> Cut<T>(IReadOnlyList<T> rows, Func<T, object> key) =>
        rows.Count > Limit ? new([.. rows.Take(Limit)], Encode(key(rows[Limit - 1]))) : new(rows, null);

    /// <summary>The page of a list that is already in memory.</summary>
    public Page<T> Of<T>(IEnumerable<T> all, Func<T, string> key)
    {
        var after = AfterText;
        return Cut(
            [
                .. all.Where(item => string.CompareOrdinal(key(item), after) > 0)
                    .OrderBy(key, StringComparer.Ordinal)
                    .Take(Fetch),
            ],
            key
        );
    }

    private static string? Decode(string cursor)
    {
        try
        {
            var text = Strict.GetString(Base64Url.DecodeFromChars(cursor));
            return text.StartsWith(Marker, StringComparison.Ordinal) && !text.Contains('\0')
                ? text[Marker.Length..]
                : null;
        }
        catch (Exception exception) when (exception is FormatException or DecoderFallbackException)
        {
            return null;
        }
    }
}
