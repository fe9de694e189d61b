namespace Tandem.Host;

/// <summary>
/// The result of a write. It holds the document as text, because it waits for the commit and a parsed tree can take
/// fifty times the memory.
/// </summary>
internal sealed record WrittenVersion(StateRow Row, bool IsNew)
{
    public StateDocument ToDocument()
    {
        var value = Row.Value is null ? null : TandemJson.ParseNode(Row.Value);
        return new StateDocument(Row.Key, Row.Version, value) { IsNew = IsNew };
    }
}
