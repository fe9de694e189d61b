using System.Runtime.CompilerServices;

namespace Tandem.Jobs;

/// <summary>An exception together with what <see cref="ErrorHandler"/> has made of it.</summary>
/// <param name="Exception">What was thrown. Its text may hold secrets; the report's does not.</param>
/// <param name="Code">Its code.</param>
/// <param name="Report">What may be shown, logged and stored.</param>
/// <param name="BelongsInInbox">Whether the report is to be stored.</param>
internal sealed record Failure(Exception Exception, ErrorCode Code, ErrorReport Report, bool BelongsInInbox)
{
    private static readonly ConditionalWeakTable<Exception, Failure> Attached = [];

    /// <summary>
    /// The kind of place where it was caught, such as <c>request</c>. Metrics are tagged with this, because the report's
    /// component can be any name that an app chooses.
    /// </summary>
    public required string Source { get; init; }

    /// <summary>Makes whoever handles the exception next use this report, with its id and origin.</summary>
    public void Attach() => Attached.AddOrUpdate(Exception, this);

    public static Failure? TakeFrom(Exception exception) =>
        Attached.Remove(exception, out var failure) ? failure : null;
}
