using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>Makes the jobs of subscriptions, whose arguments get an event.</summary>
internal sealed class SubscriptionJobFactory(JobFactory factory, JobKinds kinds)
{
    /// <summary>Checks a subscription's job. If its arguments take the event, a sample stands in for that.</summary>
    public void CheckWithSampleEvent(JobRequest request, bool fromRest, FieldErrors errors)
    {
        var argsType = kinds.Require(request.Kind, fromRest, errors).ArgsType;
        var canHoldEvent = request.Args is null or { ValueKind: JsonValueKind.Object };
        if (EventPayload.IsTakenBy(argsType) && canHoldEvent)
        {
            var sample = new LoggedEvent(Id: "0", Name: "sample", TandemJson.EmptyObject, OccurredAt: default);
            request = request with { Args = EventPayload.AddTo(request.Args, argsType, sample) };
        }

        factory.Create(request, fromRest, errors);
    }

    /// <summary>Checks nothing again: an event whose job cannot run must end as a failed job, not vanish.</summary>
    public NewJob CreateForEvent(JobRequest request, LoggedEvent logged)
    {
        var kindName = request.Kind.Trim();
        var kind = kinds.Find(kindName);
        var args = EventPayload.AddTo(request.Args, kind?.ArgsType, logged);
        return factory.Build(kind?.Name ?? kindName, kind?.Queue ?? "default", TandemJson.Compact(args), request);
    }
}
