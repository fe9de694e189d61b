namespace Tandem.Jobs;

/// <summary>What the job system needs to know about the jobs that Tandem's other features enqueue.</summary>
internal static class InternalKinds
{
    /// <summary>Starts the kinds that do Tandem's housekeeping. An app cannot declare such a kind.</summary>
    public const string Prefix = "tandem.";

    /// <summary>Starts the kinds that Tandem runs for the app, such as an event handler or an upload's scan.</summary>
    public const string ForAppPrefix = "tandem:";

    public const string GroupErrors = "tandem.group-errors";

    /// <summary>The queues of these kinds. An app's jobs may share them.</summary>
    public static readonly IReadOnlyList<string> Queues = ["errors", "polls", "uploads"];

    public static bool IsHousekeeping(string kind) => kind.StartsWith(Prefix, StringComparison.Ordinal);

    public static bool IsTandemKind(string kind) =>
        IsHousekeeping(kind) || kind.StartsWith(ForAppPrefix, StringComparison.Ordinal);
}
