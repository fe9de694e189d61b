namespace Tandem.Host;

/// <summary>
/// A value with its position in the log, as the hub offers it to streams. Without a value it is a heartbeat.
/// </summary>
/// <param name="Source">The kind of topic.</param>
/// <param name="Value">What to send.</param>
/// <param name="Position">The position of the first log entry that it stands for.</param>
/// <param name="Through">
/// A client that has had this update and all before it has missed nothing up to this position.
/// </param>
/// <param name="ChangedPaths">The paths of a document that have changed, or null for everything.</param>
internal sealed record Update(
    TopicSource? Source,
    TopicValue? Value,
    long Position,
    long Through,
    List<DocumentPath>? ChangedPaths = null
)
{
    private const int OverheadBytes = 100;

    /// <summary>About how many bytes it takes, in a queue or on the wire.</summary>
    public int Size => OverheadBytes + (Value?.Data.Length ?? 0);

    public static Update Heartbeat(long position) => new(Source: null, Value: null, position, Through: position);
}
