namespace Tandem.Host;

/// <summary>A value with its place in the log. Without a value it is a heartbeat.</summary>
/// <param name="Source">Its kind.</param>
/// <param name="Value">What to send.</param>
/// <param name="Position">Its first entry's.</param>
/// <param name="Through">Whoever has had this and all before it has missed nothing up to here.</param>
/// <param name="ChangedPaths">Null for everything.</param>
internal sealed record Update(
    TopicSource? Source,
    TopicValue? Value,
    long Position,
    long Through,
    List<DocumentPath>? ChangedPaths = null
)
{
    public int Size => 100 + (Value?.Data.Length ?? 0);
}
