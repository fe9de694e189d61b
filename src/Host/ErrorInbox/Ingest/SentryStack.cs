using System.Text.Json;

namespace Tandem.Host;

/// <summary>
/// The exceptions and frames of a Sentry event. Sentry lists both oldest first; here they are newest first.
/// </summary>
internal sealed class SentryStack
{
    private const int MaxExceptions = 10;
    private const int MaxFramesPerException = 100;
    private const int MaxGroupingFrames = 30;

    private readonly List<JsonElement> _exceptions;
    private readonly List<JsonElement> _frames;
    private readonly List<JsonElement> _threadFrames;

    public SentryStack(JsonElement sentryEvent)
    {
        _exceptions = [.. Enumerable.Reverse(sentryEvent.At("exception").AsList()).Take(MaxExceptions)];
        _frames = [.. _exceptions.SelectMany(FramesOf)];

        // A logged message has no exception, but may have a stack trace of its own.
        if (_frames.Count == 0)
        {
            _frames = FramesOf(sentryEvent);
        }

        _threadFrames = _frames.Count == 0 ? FramesOf(FailedThreadOf(sentryEvent)) : [];
    }

    public bool HasException => _exceptions.Count > 0;

    /// <summary>The outermost exception, or an undefined element if there is none.</summary>
    public JsonElement Thrown => _exceptions.FirstOrDefault();

    /// <summary>The stack trace as people read it. It is empty if the event has none.</summary>
    public string ToText()
    {
        var text = HasException
            ? string.Join("\nCaused by ", _exceptions.Select(FormatException))
            : FormatFrames(_frames);
        return text + FormatFrames(_threadFrames);
    }

    /// <summary>What goes into the fingerprint: the types of the causes, then the app's own frames.</summary>
    public IEnumerable<string> GroupingFrames()
    {
        var causeTypes = _exceptions.Skip(1).Select(cause => cause.At("type").AsText() ?? "");
        return causeTypes.Concat(AppFramesIn(_frames)).Take(MaxGroupingFrames);
    }

    /// <summary>If those have no frame of the app's: its frames in the thread that failed, or else the libraries' frames.</summary>
    public List<string> OtherFrames()
    {
        if (AppFramesIn(_frames).Any())
        {
            return [];
        }

        List<string> ofThread = [.. AppFramesIn(_threadFrames).Take(MaxGroupingFrames)];
        return ofThread.Count > 0
            ? ofThread
            : [.. new StackSummary(FormatFrames([.. _frames, .. _threadFrames])).LibraryFrames];
    }

    private static List<JsonElement> FramesOf(JsonElement owner)
    {
        var frames = Enumerable.Reverse(owner.At("stacktrace").At("frames").AsList());
        return [.. frames.Where(frame => frame.ValueKind == JsonValueKind.Object).Take(MaxFramesPerException)];
    }

    private static string FormatException(JsonElement exception) =>
        $"{exception.At("type").AsText()}: {exception.At("value").AsText()}\n{FormatFrames(FramesOf(exception))}";

    private static string FormatFrames(List<JsonElement> frames) => string.Join('\n', frames.Select(FormatFrame));

    private static string FormatFrame(JsonElement frame) =>
        $"   at {NameOf(frame)} ({FileOf(frame)}:{frame.At("lineno").AsText()})";

    private static string NameOf(JsonElement frame)
    {
        // SDKs write "?" for a function without a name.
        var function = frame.At("function").AsText();
        if (function is null or "?")
        {
            return FileOf(frame).Split('/', '\\')[^1];
        }

        return frame.At("module").AsText() is { } module ? $"{module}.{function}" : function;
    }

    private static string FileOf(JsonElement frame) =>
        frame.At("filename").AsText() ?? frame.At("abs_path").AsText() ?? "";

    private static IEnumerable<string> AppFramesIn(List<JsonElement> frames)
    {
        var areMarked = frames.Exists(frame =>
            frame.At("in_app").ValueKind is JsonValueKind.True or JsonValueKind.False
        );
        if (!areMarked)
        {
            return StackFrames.FindAppFrames(FormatFrames(frames));
        }

        return frames.Where(frame => frame.At("in_app").ValueKind == JsonValueKind.True).Select(NameOf);
    }

    // Native SDKs give an exception's stack under its thread, and others give the stack of a logged message there.
    private JsonElement FailedThreadOf(JsonElement sentryEvent)
    {
        var threadId = Thrown.At("thread_id").AsText();
        return sentryEvent
            .At("threads")
            .AsList()
            .OrderByDescending(thread => threadId is not null && thread.At("id").AsText() == threadId)
            .ThenByDescending(thread => thread.At("crashed").ValueKind == JsonValueKind.True)
            .ThenByDescending(thread => thread.At("current").ValueKind == JsonValueKind.True)
            .FirstOrDefault();
    }
}
