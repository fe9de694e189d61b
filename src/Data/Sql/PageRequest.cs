using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace Tandem.Data;

/// <summary>One page of a list that is ordered by a unique key. The cursor is that key, made opaque.</summary>
internal sealed record PageRequest(int Limit = PageRequest.DefaultLimit, string? Cursor = null)
{
    public const int DefaultLimit = 100;
    public const int MaxLimit = 1000;

    public static readonly PageRequest All = new(int.MaxValue - 1) { MaxBytes = long.MaxValue };

    private const string CursorPrefix = "k:";

    private static readonly UTF8Encoding StrictUtf8 = new(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: true
    );

    /// <summary>
    /// How many rows to query: one more than the page holds, which tells whether there is a next page.
    /// </summary>
    public int RowsToFetch => Limit + 1;

    /// <summary>The page ends early, with the row that brings its total size to this.</summary>
    public long MaxBytes { get; private init; } = 16 << 20;

    /// <summary>The key that the page starts after, or null for the first page.</summary>
    public string? AfterText => Cursor is null ? null : Decode(Cursor);

    /// <summary><see cref="AfterText"/> for a list whose keys are numbers.</summary>
    public long? AfterNumber
    {
        get
        {
            if (AfterText is not { } key)
            {
                return null;
            }

            return Numbers.ParseId(key) ?? throw BadCursor();
        }
    }

    /// <summary>The cursor of the page that starts after <paramref name="key"/>.</summary>
    public static string EncodeCursor(object key)
    {
        var text = string.Create(CultureInfo.InvariantCulture, $"{CursorPrefix}{key}");
        return Base64Url.EncodeToString(Encoding.UTF8.GetBytes(text));
    }

    public static TandemException BadCursor() =>
        FieldErrors.Single("after", "This is not a cursor of this list. Pass the `next` of the page before.");

    /// <summary>Makes the page from the result of a query for <see cref="RowsToFetch"/> rows.</summary>
    public Page<T> ToPage<T>(IReadOnlyList<T> rows, Func<T, object> key)
    {
        if (rows.Count <= Limit)
        {
            return new Page<T>(rows, Next: null);
        }

        return new Page<T>([.. rows.Take(Limit)], Next: EncodeCursor(key(rows[Limit - 1])));
    }

    /// <summary>The page of a list that is already in memory.</summary>
    public Page<T> PageOf<T>(IEnumerable<T> items, Func<T, string> key)
    {
        var after = AfterText;
        var rows = items
            .Where(item => string.CompareOrdinal(key(item), after) > 0)
            .OrderBy(key, StringComparer.Ordinal)
            .Take(RowsToFetch)
            .ToList();
        return ToPage(rows, key);
    }

    private static string Decode(string cursor)
    {
        string text;
        try
        {
            text = StrictUtf8.GetString(Base64Url.DecodeFromChars(cursor));
        }
        catch (Exception exception) when (exception is FormatException or DecoderFallbackException)
        {
            throw BadCursor();
        }

        // PostgreSQL would refuse a NUL in the query's parameter.
        if (!text.StartsWith(CursorPrefix, StringComparison.Ordinal) || text.Contains('\0'))
        {
            throw BadCursor();
        }

        return text[CursorPrefix.Length..];
    }
}
