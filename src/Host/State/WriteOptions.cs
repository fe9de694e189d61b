namespace Tandem.Host;

/// <summary>The terms of one write.</summary>
public sealed record WriteOptions
{
    /// <summary>
    /// The write fails with STATE001 unless the document is at this version. 0 stands for a missing document.
    /// </summary>
    public long? IfVersion { get; init; }

    /// <summary>The document is deleted after this long.</summary>
    public TimeSpan? Ttl { get; init; }
}
