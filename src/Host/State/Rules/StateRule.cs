namespace Tandem.Host;

/// <summary>What holds for the documents whose keys match a pattern.</summary>
public sealed record StateRule
{
    /// <summary>
    /// What a partial write to a missing document starts from, and what <see cref="StateAction.Reset"/> goes back to.
    /// </summary>
    public object? Initial { get; init; }

    /// <summary>A write that breaks it fails with VAL001.</summary>
    public Schema Schema { get; init; } = [];

    /// <summary>Paths that only the write that creates the document, and middleware, can set.</summary>
    public IReadOnlyList<string> ReadOnly { get; init; } = [];

    /// <summary>Values by path that every write computes anew.</summary>
    public Dictionary<string, Derivation> Derived { get; init; } = [];

    /// <summary>How many versions are kept, the current one included. The default is 50.</summary>
    public int? History { get; init; }

    /// <summary>A document is deleted this long after its last write.</summary>
    public TimeSpan? Ttl { get; init; }
}
