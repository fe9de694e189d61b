using System.Diagnostics;

namespace Tandem.Jobs;

internal static class Tracing
{
    public const string Name = "Tandem";

    public static readonly ActivitySource Source = new(Name);

    /// <summary>A span under the one that caused it. While nobody records spans, it still carries the trace on to logs, errors and webhooks.</summary>
    public static Activity? Continue(string name, string? parent) =>
        Source.StartActivity(name, ActivityKind.Consumer, parent)
        ?? (parent is null ? null : new Activity(name).SetParentId(parent).Start());

    /// <summary>Only the code, since a message may hold a secret.</summary>
    public static void Fail(this Activity? span, Exception exception) =>
        span?.SetStatus(ActivityStatusCode.Error, ErrorClassifier.CodeOf(exception).Id);
}
