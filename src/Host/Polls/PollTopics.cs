namespace Tandem.Host;

/// <summary>Offers polls' values to event streams. A stream that names a binding keeps it running.</summary>
internal sealed class PollTopics() : TopicSource(LogKinds.Poll, Permissions.PollsRead)
{
    public override async ValueTask<Topic[]> AdmitAsync(Topic topic, HttpContext context)
    {
        if (!topic.IsExact || !PollAccess.MayBeBinding(topic.Pattern))
        {
            return await base.AdmitAsync(topic, context);
        }

        var cache = context.RequestServices.GetRequiredService<PollCache>();
        await PollAccess.OpenAsync(topic.Pattern, Caller.Of(context), cache);
        await cache.WatchAsync([topic.Pattern]);
        return [topic with { BoundPollId = topic.Pattern }];
    }

    public override Task<List<(string Name, int Bytes)>> SizesAsync(ISqlSession session, string[] names) =>
        PollStore.ReadSizesAsync(session, names);

    public override async Task<IEnumerable<TopicValue>> LoadAsync(ISqlSession session, string[] names)
    {
        var polls = await PollStore.ReadValuesAsync(session, names);
        return polls.Select(poll =>
        {
            var json = ToJsonBytes(new { id = poll.Id, value = TandemJson.ParseElement(poll.Value) });
            return new TopicValue(poll.Id, poll.Version, json, caller => MayRead(caller, poll));
        });
    }

    private static bool MayRead(Caller caller, PollValue poll) =>
        poll.Owner is null ? caller.Has(Permissions.PollsRead, poll.Id) : caller.Id == poll.Owner;
}
