namespace Tandem.Data;

/// <summary>A page by its number, from 1, with the count of all matching rows.</summary>
public sealed record NumberedPage<T>(IReadOnlyList<T> Items, int Number, int Size, long Total)
{
    /// <summary>How many pages there are.</summary>
    public long Pages => (Total + Size - 1) / Size;
}
