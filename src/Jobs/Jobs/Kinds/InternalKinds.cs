namespace Tandem.Jobs;

/// <summary>What the job system needs to know about the jobs that Tandem's other features enqueue.</summary>
internal static class InternalKinds
{
    /// <summary>An app cannot declare a kind that starts with this.</summary>
    public const string Prefix = "tandem.";

    public const string GroupErrors = "tandem.group-errors";

    /// <summary>The queues of these kinds. An app's jobs may share them.</summary>
    public static readonly IReadOnlyList<string> Queues = ["errors", "polls", "uploads"];

    /// <summary>Whether this is one of the kinds that do Tandem's housekeeping.</summary>
    public static bool HasPrefix(string kind) => kind.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>Whether this is such a kind, or one that Tandem runs for the app, such as an event handler or an upload's scan.</summary>
    public static bool Contains(string kind) => HasPrefix(kind) || kind.StartsWith("tandem:", StringComparison.Ordinal);
}
