using System.Buffers;
using System.IO.Pipelines;
using System.Text;

namespace Tandem.Host;

/// <summary>Writes one stream's frames, and remembers enough of them to send no value twice and none after a newer one.</summary>
internal sealed class FrameWriter(PipeWriter body, Caller caller, Topic[] topics, string epoch)
{
    // A pattern can match any number of names. Forgetting them risks only a repeat.
    private const int MostRemembered = 1 << 17;

    private readonly Dictionary<(TopicSource Source, string Name, string? Path), Sent> _sent = [];
    private int _remembered;
    private long _position = -1;

    public void Begin(string kind, long position, bool lacksValues, object data)
    {
        body.Write("retry: 1000\n"u8);
        Write(kind, new(epoch, position, lacksValues), Encoding.UTF8.GetBytes(TandemJson.Write(data)));
    }

    /// <summary>The frames with the current values of the exact topics.</summary>
    public List<(string Kind, byte[] Data)> FramesOf(IEnumerable<(TopicSource Source, TopicValue Value)> current)
    {
        // A path that is not there yet has had the value null.
        foreach (var topic in topics.Where(topic => topic is { IsExact: true, Path: not null }))
        {
            _sent[(topic.Source, topic.Pattern, topic.Path!.Pointer)] = new(0, null, IsAssumed: true);
        }

        return
        [
            .. current.SelectMany(
                one => FramesOf(one.Source, one.Value, null, isFirst: true),
                (one, data) => (one.Source.Kind, data)
            ),
        ];
    }

    public void WriteCurrent(List<(string Kind, byte[] Data)> frames, long position)
    {
        foreach (var (index, (kind, data)) in frames.Index())
        {
            Write(kind, new(epoch, position, LacksValues: index < frames.Count - 1), data);
        }
    }

    /// <summary>Returns whether there was anything to write.</summary>
    public bool Write(Update update)
    {
        if (update.Value is null)
        {
            // The cursor moves on with the log, so that a quiet stream's is not pruned under it.
            Encoding.UTF8.GetBytes(
                update.Through > _position
                    ? $": heartbeat\nid: {new StreamCursor(epoch, _position = update.Through)}\n\n"
                    : ": heartbeat\n\n",
                body
            );
            return true;
        }

        var frames = FramesOf(update.Source!, update.Value, update.ChangedPaths, isFirst: false);
        for (var index = 0; index < frames.Count; index++)
        {
            Write(
                update.Source!.Kind,
                new(epoch, index == frames.Count - 1 ? update.Through : update.Position - 1),
                frames[index]
            );
        }

        return frames.Count > 0;
    }

    private List<byte[]> FramesOf(TopicSource source, TopicValue value, List<DocumentPath>? changed, bool isFirst)
    {
        if (value.IsEvent)
        {
            return [value.Data];
        }

        List<byte[]> frames = [];
        foreach (var topic in topics)
        {
            if (
                !topic.Matches(source, value.Name)
                || (topic.Path is { } followed && changed?.Exists(followed.Overlaps) == false)
            )
            {
                continue;
            }

            var key = (source, value.Name, topic.Path?.Pointer);
            var isKnown = _sent.TryGetValue(key, out var last);
            var stamp = topic.Path is null ? value.Stamp : value.At(topic.Path);
            if (
                isKnown
                && (
                    value.Version < last.Version
                    || (stamp == last.Stamp && (value.Version == last.Version || (topic.Path is not null && !isFirst)))
                )
            )
            {
                continue;
            }

            frames.Add(
                topic.Path is null
                    ? value.DataFor(caller)
                    : value.FrameAt(topic.Path, isKnown && !(isFirst && last.IsAssumed) ? last.Stamp ?? "null" : null)
            );
            Remember(key, new(value.Version, stamp), topic);
        }

        return frames;
    }

    private void Remember((TopicSource, string, string?) key, Sent sent, Topic topic)
    {
        if (!topic.IsExact && (_remembered += 100 + (sent.Stamp?.Length ?? 0)) > MostRemembered)
        {
            _remembered = 0;
            foreach (
                var old in _sent.Keys.Where(known =>
                    !Array.Exists(topics, exact => exact.IsExact && exact.Matches(known.Source, known.Name))
                )
            )
            {
                _sent.Remove(old);
            }
        }

        _sent[key] = sent;
    }

    private void Write(string kind, StreamCursor cursor, byte[] data)
    {
        _position = Math.Max(_position, cursor.Position);
        var head = body.GetSpan(128);
        System.Text.Unicode.Utf8.TryWrite(
            head,
            $"event: {kind}\nid: {epoch}.{_position}{(cursor.LacksValues ? "~" : "")}\ndata: ",
            out var length
        );
        body.Advance(length);
        body.Write(data);
        body.Write("\n\n"u8);
    }

    private readonly record struct Sent(long Version, string? Stamp, bool IsAssumed = false);
}
