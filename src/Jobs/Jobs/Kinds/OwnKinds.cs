namespace Tandem.Jobs;

/// <summary>What the job system needs to know about the jobs that Tandem's other features enqueue.</summary>
internal static class OwnKinds
{
    /// <summary>An app cannot declare a kind that starts with this.</summary>
    public const string Prefix = "tandem.";

    public const string GroupErrors = "tandem.group-errors";

    /// <summary>The queues of these kinds. An app's jobs may share them.</summary>
    public static readonly IReadOnlyList<string> Queues = ["errors", "polls", "uploads"];

    /// <summary>Whether jobs of this kind are Tandem's doing, not the app's or a caller's.</summary>
    public static bool Contains(string kind) =>
        kind.StartsWith(Prefix, StringComparison.Ordinal) || kind.StartsWith("tandem:", StringComparison.Ordinal);
}
