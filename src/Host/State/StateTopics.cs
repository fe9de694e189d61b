namespace Tandem.Host;

/// <summary>The stream topics <c>state:key</c> and <c>state:key#path</c>.</summary>
internal sealed class StateTopics() : TopicSource(LogKinds.State, Permissions.StateRead)
{
    public override bool HasPaths => true;

    public override Task<List<(string Name, int Bytes)>> SizesAsync(ISqlSession session, string[] names) =>
        StateStore.SizesAsync(session, names);

    public override async Task<IEnumerable<TopicValue>> LoadAsync(ISqlSession session, string[] names)
    {
        var rows = await StateStore.ReadLatestAsync(session, names);
        return rows.Select(row => new DocumentValue(row));
    }
}
