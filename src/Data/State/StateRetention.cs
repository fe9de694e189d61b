namespace Tandem.Data;

/// <summary>How one version of a document is kept.</summary>
/// <param name="History">How many versions the history holds, this one included.</param>
/// <param name="Ttl">How long the document lives from now on.</param>
/// <param name="KeepsExpiry">Whether the document's earlier expiry stays if there is no <paramref name="Ttl"/>.</param>
/// <param name="Slack">
/// How much sooner the document may expire than its TTL says. The expiry is indexed, so a write that can leave it alone
/// is much cheaper.
/// </param>
internal readonly record struct StateRetention(int History, TimeSpan? Ttl, bool KeepsExpiry, TimeSpan Slack = default)
{
    /// <summary>For a document whose lifetime starts again with each use. It may expire one percent early.</summary>
    public static StateRetention Sliding(int history, TimeSpan lifetime) =>
        new(history, lifetime, KeepsExpiry: false, Slack: lifetime / 100);
}
