using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>Makes the jobs of subscriptions, whose arguments get an event.</summary>
internal sealed class SubscriptionJobFactory(JobFactory factory, JobKinds kinds)
{
    /// <summary>Checks a job whose arguments will get an event.</summary>
    public void CheckBeforeEvent(JobRequest request, bool fromRest, FieldErrors errors)
    {
        var type = kinds.Require(request.Kind, fromRest, errors).ArgsType;
        var takesEvent = EventPayload.IsTakenBy(type) && request.Args is null or { ValueKind: JsonValueKind.Object };
        factory.Create(
            takesEvent
                ? request with
                {
                    Args = EventPayload.AddTo(request.Args, type, new("0", "sample", TandemJson.EmptyObject, default)),
                }
                : request,
            fromRest,
            errors
        );
    }

    /// <summary>Nothing is checked again: an event whose job cannot run must end as a failed job, not vanish.</summary>
    public NewJob CreateForEvent(JobRequest request, LoggedEvent logged)
    {
        var kind = kinds.Find(request.Kind.Trim());
        return factory.Build(
            kind?.Name ?? request.Kind.Trim(),
            kind?.Queue ?? "default",
            TandemJson.Compact(EventPayload.AddTo(request.Args, kind?.ArgsType, logged)),
            request
        );
    }
}
