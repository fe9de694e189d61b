namespace Tandem.Data;

/// <summary>How one version of a document is kept.</summary>
/// <param name="History">How many versions the history holds, this one included.</param>
/// <param name="Ttl">How long the document lives from now on.</param>
/// <param name="KeepsExpiry">Without a <paramref name="Ttl"/>: whether an earlier one still holds.</param>
/// <param name="Slack">How much sooner it may expire than <paramref name="Ttl"/> says. A write that leaves the indexed expiry alone is much cheaper.</param>
internal readonly record struct StateRetention(int History, TimeSpan? Ttl, bool KeepsExpiry, TimeSpan Slack = default)
{
    /// <summary>For a document whose lifetime starts again with each use.</summary>
    public static StateRetention WhileUsed(int history, TimeSpan lifetime) =>
        new(history, lifetime, KeepsExpiry: false, Slack: lifetime / 100);
}
