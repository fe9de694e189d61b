namespace Tandem.Host;

internal sealed class PollTopics() : TopicSource(LogKinds.Poll, Permissions.PollsRead)
{
    public static bool MayBeBinding(string id) => id.StartsWith(DeclaredPolls.ClosurePrefix, StringComparison.Ordinal);

    public override async ValueTask<Topic[]> AdmitAsync(Topic topic, HttpContext context)
    {
        if (!topic.IsExact || !MayBeBinding(topic.Pattern))
        {
            return await base.AdmitAsync(topic, context);
        }

        var cache = context.RequestServices.GetRequiredService<PollCache>();
        await PollRoutes.OpenAsync(topic.Pattern, Caller.Of(context), cache);
        await cache.WatchAsync([topic.Pattern]);
        return [topic with { Watches = topic.Pattern }];
    }

    public override Task<List<(string Name, int Bytes)>> SizesAsync(ISqlSession session, string[] names) =>
        PollStore.SizesAsync(session, names);

    public override async Task<IEnumerable<TopicValue>> LoadAsync(ISqlSession session, string[] names) =>
        from poll in await PollStore.ValuesAsync(session, names)
        select new TopicValue(
            poll.Id,
            poll.Version,
            Json(new { id = poll.Id, value = TandemJson.Element(poll.Value) }),
            caller => poll.Owner is null ? caller.Has(Permissions.PollsRead, poll.Id) : caller.Id == poll.Owner
        );
}
