using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>A document, which a stream may follow only in part.</summary>
internal sealed record DocumentValue(StateRow Row)
    : TopicValue(Row.Key, Row.Version, Frame(Row, "", Row.Value), caller => caller.Has(Permissions.StateRead, Row.Key))
{
    private readonly ConcurrentDictionary<string, string?> _parts = new();
    private JsonNode? _parsed;

    /// <summary>The JSON at a path, or null if nothing is there.</summary>
    public override string? At(DocumentPath path) => Row.Value is null ? null : _parts.GetOrAdd(path.Pointer, _ =>
            {
                // A parsed tree fills itself in as it is read, so it is not safe to share.
                lock (_parts)
                {
                    return path.TryGet(_parsed ??= TandemJson.Node(Row.Value), out var value)
                        ? TandemJson.Write(value)
                        : null;
                }
            });

    /// <param name="path">The place that is followed.</param>
    /// <param name="previous">The JSON that the stream last sent for it, if it has.</param>
    public override byte[] FrameAt(DocumentPath path, string? previous) =>
        Frame(
            Row,
            $",\"path\":{TandemJson.Write(path.ToString())}{(previous is null ? "" : $",\"previous\":{previous}")}",
            At(path)
        );

    private static byte[] Frame(StateRow row, string members, string? value) =>
        Encoding.UTF8.GetBytes(
            $$"""{"key":{{TandemJson.Write(row.Key)}},"version":{{Numbers.Text(row.Version)}},"value":{{value ?? "null,\"deleted\":true"}}{{members}}}"""
        );
}
