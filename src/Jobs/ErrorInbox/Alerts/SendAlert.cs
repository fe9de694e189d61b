namespace Tandem.Jobs;

/// <summary>
/// A digest for one channel, whose address and secrets stay in the settings. This is a stored format.
/// </summary>
[Job(Kind, Queue = "errors", Timeout = "1m")]
internal sealed record SendAlert(AlertChannel Channel, long Total, IReadOnlyList<AlertedPattern> Patterns)
{
    public const string Kind = "tandem.alert";
}
