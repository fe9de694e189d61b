namespace Tandem.Data;

internal static class ListExtensions
{
    /// <summary>
    /// One value of each item, in an array of the exact size. SQL takes such arrays for <c>unnest</c>.
    /// </summary>
    public static TValue[] SelectArray<TRow, TValue>(this IReadOnlyList<TRow> rows, Func<TRow, TValue> select)
    {
        var values = new TValue[rows.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = select(rows[i]);
        }

        return values;
    }
}
