using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.Unicode;

namespace Tandem.Host;

/// <summary>
/// Writes one stream's frames, and remembers enough of them to send no value twice and none after a newer one.
/// </summary>
internal sealed class FrameWriter(PipeWriter body, Caller caller, Topic[] topics, string epoch)
{
    // A pattern can match any number of names, so what is remembered for patterns is bounded, in estimated bytes.
    // Forgetting risks only that a value is sent twice.
    private const int MaxRememberedSize = 1 << 17;
    private const int RememberedEntryOverhead = 100;

    // Room for a frame's lines up to "data: ".
    private const int MaxHeaderBytes = 128;

    private readonly Dictionary<SentKey, SentValue> _sent = [];
    private int _rememberedSize;

    // The highest position that the client has been told. Its cursor must never move back.
    private long _position = -1;

    /// <summary>Writes the stream's first frame, which also tells the client how soon to reconnect.</summary>
    public void WriteOpening(string kind, StreamCursor cursor, object data)
    {
        body.Write("retry: 1000\n"u8);
        WriteFrame(kind, cursor.Position, cursor.LacksValues, Encoding.UTF8.GetBytes(TandemJson.Write(data)));
    }

    /// <summary>The frames for the current values of the exact topics. They count as sent from now on.</summary>
    public List<(string Kind, byte[] Data)> PrepareCurrentValues(List<(TopicSource Source, TopicValue Value)> values)
    {
        // If the document does not exist yet, the first change of a followed path must say that it was null before.
        foreach (var topic in topics)
        {
            if (topic.IsExact && topic.Path is not null)
            {
                var key = new SentKey(topic.Source, topic.Pattern, topic.Path.Pointer);
                _sent[key] = new SentValue(Version: 0, Stamp: null, IsAssumed: true);
            }
        }

        List<(string Kind, byte[] Data)> frames = [];
        foreach (var (source, value) in values)
        {
            foreach (var data in PrepareFrames(source, value, changedPaths: null, isOpening: true))
            {
                frames.Add((source.Kind, data));
            }
        }

        return frames;
    }

    public void WriteCurrentValues(List<(string Kind, byte[] Data)> frames, long position)
    {
        for (var index = 0; index < frames.Count; index++)
        {
            // A client that is cut off before the last of them must get all of them again.
            var (kind, data) = frames[index];
            WriteFrame(kind, position, lacksValues: index < frames.Count - 1, data);
        }
    }

    /// <summary>Returns whether there was anything to write.</summary>
    public bool Write(Update update)
    {
        if (update.Value is null)
        {
            WriteHeartbeat(update.Through);
            return true;
        }

        var source = update.Source!;
        var frames = PrepareFrames(source, update.Value, update.ChangedPaths, isOpening: false);
        for (var index = 0; index < frames.Count; index++)
        {
            // Only the last frame moves the cursor past the update, so a client that is cut off earlier gets it again.
            var position = index == frames.Count - 1 ? update.Through : update.Position - 1;
            WriteFrame(source.Kind, position, lacksValues: false, frames[index]);
        }

        return frames.Count > 0;
    }

    private void WriteHeartbeat(long position)
    {
        if (position <= _position)
        {
            body.Write(": heartbeat\n\n"u8);
            return;
        }

        // The cursor moves on with the log, so that pruning does not overtake a quiet stream.
        _position = position;
        Encoding.UTF8.GetBytes($": heartbeat\nid: {new StreamCursor(epoch, position)}\n\n", body);
    }

    /// <summary>The data of one frame for each topic to which the value is news.</summary>
    private List<byte[]> PrepareFrames(
        TopicSource source,
        TopicValue value,
        List<DocumentPath>? changedPaths,
        bool isOpening
    )
    {
        if (value.IsEvent)
        {
            return [value.Data];
        }

        List<byte[]> frames = [];
        foreach (var topic in topics)
        {
            if (!topic.Matches(source, value.Name) || !IsAffected(topic, changedPaths))
            {
                continue;
            }

            var key = new SentKey(source, value.Name, topic.Path?.Pointer);
            var next = new SentValue(value.Version, topic.Path is null ? value.Stamp : value.JsonAt(topic.Path));
            SentValue? last = _sent.TryGetValue(key, out var sent) ? sent : null;
            if (last is not null && !IsNews(next, last.Value, topic, isOpening))
            {
                continue;
            }

            frames.Add(
                topic.Path is null ? value.DataFor(caller) : value.DataAt(topic.Path, PreviousJson(last, isOpening))
            );
            Remember(key, next, topic);
        }

        return frames;
    }

    private static bool IsAffected(Topic topic, List<DocumentPath>? changedPaths) =>
        topic.Path is null || changedPaths is null || changedPaths.Exists(topic.Path.Overlaps);

    private static bool IsNews(SentValue next, SentValue last, Topic topic, bool isOpening)
    {
        if (next.Version < last.Version)
        {
            return false;
        }

        if (next.Stamp != last.Stamp)
        {
            return true;
        }

        // After the opening, a stream that follows a path is not told of versions that leave its value as it was.
        return next.Version > last.Version && (topic.Path is null || isOpening);
    }

    /// <summary>The JSON that the client has for a path, or null if that is not known.</summary>
    private static string? PreviousJson(SentValue? last, bool isOpening)
    {
        if (last is not { } sent || (isOpening && sent.IsAssumed))
        {
            return null;
        }

        return sent.Stamp ?? "null";
    }

    private void Remember(SentKey key, SentValue value, Topic topic)
    {
        if (!topic.IsExact)
        {
            _rememberedSize += RememberedEntryOverhead + (value.Stamp?.Length ?? 0);
            if (_rememberedSize > MaxRememberedSize)
            {
                ForgetPatternMatches();
            }
        }

        _sent[key] = value;
    }

    private void ForgetPatternMatches()
    {
        _rememberedSize = 0;
        foreach (var key in _sent.Keys)
        {
            if (!Array.Exists(topics, topic => topic.IsExact && topic.Matches(key.Source, key.Name)))
            {
                _sent.Remove(key);
            }
        }
    }

    private void WriteFrame(string kind, long position, bool lacksValues, byte[] data)
    {
        _position = Math.Max(_position, position);

        // The id has the format of StreamCursor, and is written in place so that a frame allocates no string.
        var header = body.GetSpan(MaxHeaderBytes);
        var suffix = lacksValues ? "~" : "";
        Utf8.TryWrite(header, $"event: {kind}\nid: {epoch}.{_position}{suffix}\ndata: ", out var length);
        body.Advance(length);
        body.Write(data);
        body.Write("\n\n"u8);
    }

    private readonly record struct SentKey(TopicSource Source, string Name, string? Pointer);

    /// <summary>What the client has of one value.</summary>
    /// <param name="Version">The value's version.</param>
    /// <param name="Stamp">For a path, the JSON that is there. Otherwise <see cref="TopicValue.Stamp"/>.</param>
    /// <param name="IsAssumed">Nothing has been sent yet, and the client takes the path to be missing.</param>
    private readonly record struct SentValue(long Version, string? Stamp, bool IsAssumed = false);
}
