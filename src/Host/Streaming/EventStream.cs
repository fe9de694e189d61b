using Microsoft.AspNetCore.Http.Features;

namespace Tandem.Host;

/// <summary>One SSE reply: a cursor, the current values, what was missed, and then what the hub offers.</summary>
internal sealed class EventStream(
    HttpContext context,
    Subscriber subscriber,
    LogHead joined,
    LogUpdates updates,
    Database database
)
{
    private const int Span = 20_000;
    private const int FlushAfterBytes = 64 << 10;

    private readonly FrameWriter _frames = new(
        context.Response.BodyWriter,
        subscriber.Caller,
        subscriber.Topics,
        joined.Epoch
    );

    public async Task RunAsync(string? resumeFrom)
    {
        var cursor = StreamCursor.Parse(resumeFrom);
        var gap =
            resumeFrom is null ? null
            : cursor is not { } known || known.Epoch != joined.Epoch || known.Position > joined.Position ? "unknown"
            : IsPruned(known.Position, joined) ? "pruned"
            : null;
        var resumed = gap is null ? cursor : null;
        var position = resumed?.Position ?? joined.Position;
        await BeginAsync(
            gap,
            position,
            needsValues: resumed is not { LacksValues: false } || position < joined.ValuesPruned
        );
        await CatchUpAsync(position);
        while (!subscriber.IsEnded && await subscriber.WaitAsync())
        {
            var bytes = 0;
            while (bytes < FlushAfterBytes && subscriber.Take() is { } update)
            {
                bytes += _frames.Write(update) ? update.Size : 0;
            }

            if (bytes > 0)
            {
                await FlushAsync();
            }
        }
    }

    // Exact values need no history, since the current ones can be sent instead.
    private bool IsPruned(long position, LogHead head) => Array.Exists(subscriber.Topics, topic => position
            < (
                topic.IsEvents ? head.EventsPruned
                : topic.IsExact && !topic.Source.HasEvents ? 0
                : head.ValuesPruned
            ));

    private async Task BeginAsync(string? gap, long position, bool needsValues)
    {
        List<(TopicSource Source, TopicValue Value)> current = [];
        foreach (
            var same in subscriber
                .Topics.Where(topic => needsValues && topic.IsExact)
                .GroupBy(topic => topic.Source, topic => topic.Pattern)
        )
        {
            current.AddRange((await same.Key.LoadAsync(database, [.. same])).Select(value => (same.Key, value)));
        }

        if (current.Find(one => !one.Value.IsVisibleTo(subscriber.Caller)) is ({ } source, var hidden))
        {
            throw new TandemException(
                ErrorCodes.Forbidden,
                $"The caller may not read the topic '{source.Kind}:{hidden.Name}'."
            );
        }

        var response = context.Response;
        response.ContentType = "text/event-stream";
        response.Headers.CacheControl = "no-store, no-transform";
        response.Headers["X-Accel-Buffering"] = "no";
        context.Features.GetRequiredFeature<IHttpResponseBodyFeature>().DisableBuffering();
        await response.StartAsync();

        var values = needsValues ? _frames.FramesOf(current) : [];
        var cursor = new StreamCursor(joined.Epoch, position, values.Count > 0).ToString();
        _frames.Begin(
            gap is null ? "ready" : "reset",
            position,
            values.Count > 0,
            gap is null ? new { cursor } : new { cursor, reason = gap }
        );
        _frames.WriteCurrent(values, position);
        await FlushAsync();
    }

    private async Task CatchUpAsync(long position)
    {
        var topics = subscriber.Topics;
        var pruned = joined.ValuesPruned;
        while (position < joined.Position && !subscriber.IsEnded)
        {
            var page = await LogStore.ReadAsync(
                database,
                position,
                (int)Math.Min(Span, joined.Position - position),
                topics.SelectArray(topic => $"{topic.Source.Kind}:{topic.Source.EntriesOf(topic)}")
            );

            // Pruning has overtaken the reader, who learns what that means when it reconnects.
            if (
                IsPruned(position, page.Head)
                || (
                    page.Head.ValuesPruned > pruned
                    && position < page.Head.ValuesPruned
                    && !Array.TrueForAll(topics, topic => topic.IsEvents)
                )
            )
            {
                subscriber.End();
                return;
            }

            await foreach (
                var update in updates.LoadAsync(database, page, (source, name) =>
                    Array.Exists(topics, topic => topic.Matches(source, name))
                )
            )
            {
                if (!subscriber.IsEnded && update.Value!.IsVisibleTo(subscriber.Caller) && _frames.Write(update))
                {
                    await FlushAsync();
                }
            }

            position = page.Through;
        }
    }

    private async ValueTask FlushAsync()
    {
        subscriber.ActiveAt = Environment.TickCount64;
        await context.Response.BodyWriter.FlushAsync(subscriber.Dropped);
    }
}
