namespace Tandem.Host;

internal static class EventRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var events = app.MapGroup("/api/events").WithTags("Events");
        events
            .MapPost("", PostAsync)
            .RequirePermission(Permissions.EventsWrite)
            .ProducesStatuses(201)
            .WithSummary("Publish an event");
        events.MapGet("", ListAsync).RequirePermission(Permissions.EventsRead).WithSummary("List events, oldest first");
    }

    /// <summary>Publishes an event for a caller, who must be allowed to write its name. Batches use this too.</summary>
    public static async Task<PublishedEvent> PublishAsync(EventJob request, Caller caller, IEvents events)
    {
        caller.Require(Permissions.EventsWrite, request.Name);
        var publication = await events.PublishAsync(request.Name, request.Data);
        return new PublishedEvent(publication.Id);
    }

    private static async Task<Reply<PublishedEvent>> PostAsync(Body<EventJob> body, Caller caller, IEvents events) =>
        new(await PublishAsync(body.Value, caller, events), StatusCodes.Status201Created);

    private static async Task<Reply<Page<LoggedEvent>>> ListAsync(
        string? name,
        string? since,
        string? until,
        [AsParameters] Paging paging,
        Caller caller,
        EventLog log
    )
    {
        var query = new EventQuery
        {
            Name = QueryParameters.TrimOrNull(name) ?? "*",
            Since = QueryParameters.Parse(nameof(since), since, Instants.Parse),
            Until = QueryParameters.Parse(nameof(until), until, Instants.Parse),
        };
        return await log.ReadAsync(query, caller.PatternsOf(Permissions.EventsRead), paging);
    }
}
