namespace Tandem.Host;

/// <summary>One write to a document.</summary>
/// <param name="Path">The place that it aims at.</param>
/// <param name="Apply">Changes a draft of its own, and may be asked again after a rollback.</param>
internal sealed record StateEdit(DocumentPath Path, Func<Draft, StatePolicy, Draft> Apply)
{
    public Precondition Expected { get; init; }

    public TimeSpan? Ttl { get; init; }

    /// <summary>It writes the whole document without regard to what was there.</summary>
    public bool Replaces { get; init; }

    /// <summary>Although it replaces the document, that keeps its time to live.</summary>
    public bool KeepsExpiry { get; init; }

    /// <summary>The place of the request that makes this write, which answers for the memory of the parsed document.</summary>
    public LoadShedder.Ticket? Ticket { get; init; }

    /// <summary>The places of a JSON Patch's operations.</summary>
    public IReadOnlyList<DocumentPath> Targets { get; init; } = [];
}
