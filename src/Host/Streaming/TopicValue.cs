namespace Tandem.Host;

/// <summary>
/// An event, or the newest value of something, on its way to streams. All streams share one instance.
/// </summary>
/// <param name="Name">Its name in the log.</param>
/// <param name="Version">A stream never sends a value after a newer one.</param>
/// <param name="Data">The frame's data, as one line of JSON.</param>
/// <param name="IsVisibleTo">Whether a caller may see it.</param>
internal record TopicValue(string Name, long Version, byte[] Data, Func<Caller, bool> IsVisibleTo)
{
    /// <summary>Tells apart two values of one version.</summary>
    public string? Stamp { get; init; }

    /// <summary>
    /// Whether it is an event. Unlike a value, an event is never skipped as a repeat or replaced by a newer one.
    /// </summary>
    public bool IsEvent { get; init; }

    /// <summary>For a source that has paths: the JSON at one, or null if nothing is there.</summary>
    public virtual string? JsonAt(DocumentPath path) => throw new NotSupportedException("Only documents have paths.");

    /// <summary>For a source that has paths: the frame's data for a stream that follows one.</summary>
    /// <param name="path">The path that is followed.</param>
    /// <param name="previous">The JSON that the stream last sent for it, if it has.</param>
    public virtual byte[] DataAt(DocumentPath path, string? previous) =>
        throw new NotSupportedException("Only documents have paths.");

    /// <summary>The frame's data for one caller.</summary>
    public virtual byte[] DataFor(Caller caller) => Data;
}
