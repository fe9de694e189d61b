namespace Tandem.Jobs;

/// <param name="Exception">What was thrown. Its text may hold secrets; the report's does not.</param>
/// <param name="Code">Its code.</param>
/// <param name="Report">What may be shown, logged and stored.</param>
/// <param name="BelongsInInbox">Whether the report is to be stored.</param>
internal sealed record Failure(Exception Exception, ErrorCode Code, ErrorReport Report, bool BelongsInInbox)
{
    /// <summary>The kind of place where it was caught. There are few, unlike the components that an app can name.</summary>
    public required string Source { get; init; }

    /// <summary>Makes whoever handles the exception next use this report, with its id and origin.</summary>
    public void Attach() => Attached.AddOrUpdate(Exception, this);

    public static Failure? TakeFrom(Exception exception) =>
        Attached.Remove(exception, out var failure) ? failure : null;

    private static System.Runtime.CompilerServices.ConditionalWeakTable<Exception, Failure> Attached { get; } = [];
}
