namespace Tandem.Data;

// Next is the cursor of the following page, or null on the last one.
internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next)
{
    public Page<TOut> Select<TOut>(Func<T, TOut> map) => new([.. Items.Select(map)], Next);
}
