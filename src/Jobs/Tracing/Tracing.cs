using System.Diagnostics;

namespace Tandem.Jobs;

/// <summary>Starts and marks the spans of Tandem's background work.</summary>
internal static class Tracing
{
    public const string Name = "Tandem";

    public static readonly ActivitySource Source = new(Name);

    /// <summary>Starts a span under the one that caused the work.</summary>
    public static Activity? Continue(string name, string? parent)
    {
        var span = Source.StartActivity(name, ActivityKind.Consumer, parent);
        if (span is not null || parent is null)
        {
            return span;
        }

        // Nobody records spans, but the trace's id must still reach logs, errors and webhooks.
        return new Activity(name).SetParentId(parent).Start();
    }

    /// <summary>Marks the span as failed. It gets only the error's code, since a message may hold a secret.</summary>
    public static void Fail(this Activity? span, Exception exception) =>
        span?.SetStatus(ActivityStatusCode.Error, ErrorClassifier.CodeOf(exception).Id);
}
