namespace Tandem.Host;

internal sealed class StateTopics() : TopicSource(LogKinds.State, Permissions.StateRead)
{
    public override bool HasPaths => true;

    public override Task<List<(string Name, int Bytes)>> SizesAsync(ISqlSession session, string[] names) =>
        StateStore.SizesAsync(session, names);

    public override async Task<IEnumerable<TopicValue>> LoadAsync(ISqlSession session, string[] names) =>
        (await StateStore.LatestAsync(session, names)).Select(row => new DocumentValue(row));
}
