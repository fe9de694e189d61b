namespace Tandem.Host;

/// <summary>The history of committed events.</summary>
public sealed class EventLog
{
    private readonly Database _database;

    internal EventLog(Database database) => _database = database;

    /// <summary>Reads events in commit order. Large events can make a page shorter than its limit, so read on until one is empty.</summary>
    /// <param name="query">The default is all events.</param>
    /// <param name="after">The id of the last event that has been read. EVENT002 if later ones have been pruned.</param>
    /// <param name="limit">At most 1,000.</param>
    public async Task<IReadOnlyList<LoggedEvent>> ReadAsync(
        EventQuery? query = null,
        string? after = null,
        int limit = PageRequest.DefaultLimit
    ) => (await ReadAsync(query ?? new(), ["*"], new(Math.Clamp(limit, 1, PageRequest.MostItems), after))).Items;

    internal async Task<Page<LoggedEvent>> ReadAsync(EventQuery query, string[] readable, PageRequest page)
    {
        if (Names.PatternProblem(query.Name) is { } problem)
        {
            throw FieldErrors.Single("name", problem);
        }

        await LogStore.SequenceAsync(_database.Shared);
        var stream = StreamCursor.Parse(page.Cursor);
        var eventId = Numbers.ParseId(page.Cursor);
        var after = stream?.Position
            ?? (
                eventId is > 0 ? await EventStore.PositionOfAsync(_database, eventId.Value) ?? throw Pruned()
                : eventId is 0 ? null
                : page.AfterNumber
            );
        var events = await EventStore.ListAsync(
            _database,
            new(query.Name, readable, query.Since?.UtcDateTime, query.Until?.UtcDateTime),
            after ?? 0,
            page
        );

        // Asked afterwards, so that pruning during the read is noticed too.
        if (
            after is not null
            && await LogStore.HeadAsync(_database) is var head
            && (after < head.EventsPruned || after > head.Position || (stream?.Epoch ?? head.Epoch) != head.Epoch)
        )
        {
            throw Pruned();
        }

        return events.Select(LoggedEvent.From);
    }

    private static TandemException Pruned() =>
        new(ErrorCodes.CursorPruned, "The log does not know this cursor, or no longer has all the events after it.");
}
