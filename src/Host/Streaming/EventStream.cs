using Microsoft.AspNetCore.Http.Features;

namespace Tandem.Host;

/// <summary>
/// One SSE reply: a cursor, the current values, what the client has missed, and then what the hub offers.
/// </summary>
/// <param name="context">The request.</param>
/// <param name="subscriber">The stream's topics and queue.</param>
/// <param name="joinedAt">Where it joined the hub, which offers it everything after that position.</param>
/// <param name="updates">Turns the log into updates.</param>
/// <param name="database">Where to read the current values and what was missed.</param>
internal sealed class EventStream(
    HttpContext context,
    Subscriber subscriber,
    LogHead joinedAt,
    LogUpdates updates,
    Database database
)
{
    private const int MaxPositionsPerRead = 20_000;
    private const int FlushAfterBytes = 64 << 10;

    private readonly FrameWriter _frames = new(
        context.Response.BodyWriter,
        subscriber.Caller,
        subscriber.Topics,
        joinedAt.Epoch
    );

    /// <summary>A stream's life, as steps in order.</summary>
    public async Task RunAsync(string? resumeFrom)
    {
        var start = FindStart(resumeFrom);
        var currentValues = start.NeedsValues ? await LoadCurrentValuesAsync() : null;
        await StartResponseAsync();
        await SendOpeningAsync(start, currentValues);
        await CatchUpAsync(start.Position);
        await FollowHubAsync();
    }

    private Start FindStart(string? resumeFrom)
    {
        var fresh = new Start(joinedAt.Position, NeedsValues: true);
        if (resumeFrom is null)
        {
            return fresh;
        }

        if (StreamCursor.Parse(resumeFrom) is not { } cursor || !IsOfThisLog(cursor))
        {
            return fresh with { ResetReason = "unknown" };
        }

        if (IsPruned(cursor.Position, joinedAt))
        {
            return fresh with { ResetReason = "pruned" };
        }

        return new Start(cursor.Position, NeedsValues: cursor.LacksValues || cursor.Position < joinedAt.ValuesPruned);
    }

    private bool IsOfThisLog(StreamCursor cursor) =>
        cursor.Epoch == joinedAt.Epoch && cursor.Position <= joinedAt.Position;

    /// <summary>Whether entries after a position are gone that one of the topics cannot do without.</summary>
    private bool IsPruned(long position, LogHead head) =>
        Array.Exists(subscriber.Topics, topic => position < MinResumePosition(topic, head));

    private static long MinResumePosition(Topic topic, LogHead head)
    {
        if (topic.IsEventTopic)
        {
            return head.EventsPruned;
        }

        // A value that is followed by its exact name needs no history, since the current one can be sent instead.
        if (topic.IsExact && !topic.Source.HasEvents)
        {
            return 0;
        }

        return head.ValuesPruned;
    }

    /// <summary>
    /// The values of the exact topics. This comes before the response starts, so that it can still be refused.
    /// </summary>
    private async Task<List<(TopicSource Source, TopicValue Value)>> LoadCurrentValuesAsync()
    {
        List<(TopicSource Source, TopicValue Value)> currentValues = [];
        var exactTopics = subscriber.Topics.Where(topic => topic.IsExact);
        foreach (var names in exactTopics.GroupBy(topic => topic.Source, topic => topic.Pattern))
        {
            var source = names.Key;
            var values = await source.LoadAsync(database, [.. names]);
            currentValues.AddRange(values.Select(value => (source, value)));
        }

        foreach (var (source, value) in currentValues)
        {
            if (!value.IsVisibleTo(subscriber.Caller))
            {
                throw new TandemException(
                    ErrorCodes.Forbidden,
                    $"The caller may not read the topic '{source.Kind}:{value.Name}'."
                );
            }
        }

        return currentValues;
    }

    private Task StartResponseAsync()
    {
        var response = context.Response;
        response.ContentType = "text/event-stream";
        response.Headers.CacheControl = "no-store, no-transform";
        response.Headers["X-Accel-Buffering"] = "no";
        context.Features.GetRequiredFeature<IHttpResponseBodyFeature>().DisableBuffering();
        return response.StartAsync();
    }

    private async Task SendOpeningAsync(Start start, List<(TopicSource Source, TopicValue Value)>? currentValues)
    {
        var valueFrames = currentValues is null ? [] : _frames.PrepareCurrentValues(currentValues);
        var cursor = new StreamCursor(joinedAt.Epoch, start.Position, LacksValues: valueFrames.Count > 0);
        if (start.ResetReason is null)
        {
            _frames.WriteOpening("ready", cursor, new { cursor = cursor.ToString() });
        }
        else
        {
            _frames.WriteOpening("reset", cursor, new { cursor = cursor.ToString(), reason = start.ResetReason });
        }

        _frames.WriteCurrentValues(valueFrames, start.Position);
        await FlushAsync();
    }

    /// <summary>Sends what lies between the client's position and the one at which the stream joined the hub.</summary>
    private async Task CatchUpAsync(long position)
    {
        while (position < joinedAt.Position && !subscriber.IsEnded)
        {
            var span = (int)Math.Min(MaxPositionsPerRead, joinedAt.Position - position);
            var patterns = subscriber.Topics.SelectArray(topic =>
                $"{topic.Source.Kind}:{topic.Source.EntryPatternOf(topic)}"
            );
            var page = await LogStore.ReadAsync(database, position, span, patterns);
            if (HasPruningOvertaken(position, page.Head))
            {
                // The client reconnects, and then gets a reset or the current values.
                subscriber.End();
                return;
            }

            await foreach (var update in updates.LoadAsync(database, page, IsFollowed))
            {
                if (subscriber.IsEnded || !update.Value!.IsVisibleTo(subscriber.Caller))
                {
                    continue;
                }

                if (_frames.Write(update))
                {
                    await FlushAsync();
                }
            }

            position = page.Through;
        }
    }

    private bool HasPruningOvertaken(long position, LogHead head)
    {
        if (IsPruned(position, head))
        {
            return true;
        }

        // The opening made up only for the notes of changed values that had been pruned by then.
        var hasLostNotes = head.ValuesPruned > joinedAt.ValuesPruned && position < head.ValuesPruned;
        return hasLostNotes && Array.Exists(subscriber.Topics, topic => !topic.IsEventTopic);
    }

    private bool IsFollowed(TopicSource source, string name) =>
        Array.Exists(subscriber.Topics, topic => topic.Matches(source, name));

    private async Task FollowHubAsync()
    {
        while (!subscriber.IsEnded && await subscriber.WaitAsync())
        {
            var bytes = 0;
            while (bytes < FlushAfterBytes && subscriber.Take() is { } update)
            {
                if (_frames.Write(update))
                {
                    bytes += update.Size;
                }
            }

            if (bytes > 0)
            {
                await FlushAsync();
            }
        }
    }

    private async ValueTask FlushAsync()
    {
        subscriber.LastSentAt = Environment.TickCount64;
        await context.Response.BodyWriter.FlushAsync(subscriber.Aborted);
    }

    /// <summary>How a stream begins.</summary>
    /// <param name="Position">The client gets the log's entries after this.</param>
    /// <param name="NeedsValues">Whether it gets the current values of its exact topics first.</param>
    /// <param name="ResetReason">Why its cursor cannot be resumed from, if it sent such a one.</param>
    private readonly record struct Start(long Position, bool NeedsValues, string? ResetReason = null);
}
