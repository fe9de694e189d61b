namespace Tandem.Data;

/// <summary>What a log entry is about. These words are stored, and are the kinds of stream topics.</summary>
internal static class LogKinds
{
    public const string Event = "event";
    public const string State = "state";
    public const string Poll = "poll";
    public const string Job = "job";
    public const string Component = "component";

    /// <summary>A tag whose cached values are outdated. No stream follows these.</summary>
    public const string Cache = "cache";
}
