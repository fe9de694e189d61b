namespace Tandem.Data;

internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next)
{
    public Page<TOut> Select<TOut>(Func<T, TOut> map) => new([.. Items.Select(map)], Next);
}
