using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>A document on its way to streams, which may follow all of it or only a path.</summary>
internal sealed record DocumentValue(StateRow Row)
    : TopicValue(Row.Key, Row.Version, FrameData(Row, Row.Value, extraMembers: ""), caller =>
        caller.Has(Permissions.StateRead, Row.Key)
    )
{
    private readonly ConcurrentDictionary<string, string?> _jsonByPointer = new();
    private JsonNode? _parsed;

    public override string? JsonAt(DocumentPath path) =>
        Row.Value is null ? null : _jsonByPointer.GetOrAdd(path.Pointer, _ => Extract(path));

    public override byte[] DataAt(DocumentPath path, string? previous)
    {
        var pathMember = $",\"path\":{TandemJson.Write(path.ToString())}";
        var previousMember = previous is null ? "" : $",\"previous\":{previous}";
        return FrameData(Row, JsonAt(path), pathMember + previousMember);
    }

    private string? Extract(DocumentPath path)
    {
        // A parsed tree fills itself in as it is read, so even reading it from two threads is not safe.
        lock (_jsonByPointer)
        {
            _parsed ??= TandemJson.ParseNode(Row.Value!);
            return path.TryGet(_parsed, out var value) ? TandemJson.Write(value) : null;
        }
    }

    // Put together as text, so that the document need not be parsed.
    private static byte[] FrameData(StateRow row, string? json, string extraMembers)
    {
        var key = TandemJson.Write(row.Key);
        var version = Numbers.Format(row.Version);
        var value = json ?? "null,\"deleted\":true";
        return Encoding.UTF8.GetBytes($$"""{"key":{{key}},"version":{{version}},"value":{{value}}{{extraMembers}}}""");
    }
}
