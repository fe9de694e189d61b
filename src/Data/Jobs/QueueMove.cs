namespace Tandem.Data;

internal enum QueueMove
{
    None,

    /// <summary>The job keeps its claim and starts, unless its queue has been paused.</summary>
    Start,

    /// <summary>The job waits in its queue, from <see cref="JobChange.Delay"/> on.</summary>
    Enter,

    Leave,
}
