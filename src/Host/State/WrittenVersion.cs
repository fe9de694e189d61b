namespace Tandem.Host;

/// <summary>A version as its text. The draft's tree, which can be fifty times that size, need not wait for the commit with it.</summary>
internal sealed record WrittenVersion(StateRow Row, bool IsNew)
{
    public StateDocument ToDocument() =>
        new(Row.Key, Row.Version, Row.Value is null ? null : TandemJson.Node(Row.Value)) { IsNew = IsNew };
}
