namespace Tandem.Host;

internal static class StreamRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        app.MapPost("/api/stream/tickets", IssueTicketAsync)
            .WithMetadata(new RouteAccess(Permission: null))
            .ProducesStatuses(StatusCodes.Status201Created)
            .WithTags("Events")
            .WithSummary("Get a ticket with which an EventSource opens streams as this caller");
        app.MapGet("/api/stream", StreamAsync)
            .WithMetadata(new ExemptFromLoadShedding())
            .WithMetadata(
                new RouteAccess(null)
                {
                    IsPerItem = true,
                    AdmitsVisitors = true,
                    TakesTicket = true,
                }
            )
            .Produces<string>(contentType: "text/event-stream")
            .WithTags("Events")
            .WithSummary("Follow topics as Server-Sent Events")
            .WithDescription(
                "Each topic needs the permission to read it. A stream resumes from `Last-Event-ID` or `after`."
            );
    }

    private static async Task<Reply<StreamTicket>> IssueTicketAsync(
        Caller caller,
        StreamTickets tickets,
        UnitOfWork work,
        HttpResponse response
    )
    {
        var (ticket, expiresAt) = await tickets.IssueAsync(caller, work);
        response.Headers.CacheControl = "no-store";
        return new Reply<StreamTicket>(new StreamTicket(ticket, expiresAt), StatusCodes.Status201Created);
    }

    private static async Task StreamAsync(
        string? topics,
        string? after,
        string? lenient,
        HttpContext context,
        StreamServer server,
        IHostApplicationLifetime lifetime
    )
    {
        lifetime.RefuseIfStopping();
        var isLenient = QueryParameters.Parse(nameof(lenient), lenient, QueryParameters.ParseFlag) == true;
        var admitted = await server.AdmitTopicsAsync(context, topics, isLenient);

        if (HttpMethods.IsHead(context.Request.Method))
        {
            context.Response.ContentType = "text/event-stream";
            return;
        }

        // The header wins, because a browser that reconnects sends it together with the query that it first used.
        var resumeFrom = QueryParameters.TrimOrNull(context.Request.Headers["Last-Event-ID"])
            ?? QueryParameters.TrimOrNull(after);
        await server.ServeAsync(context, admitted, resumeFrom);
    }

    private sealed record StreamTicket(string Ticket, DateTimeOffset ExpiresAt);
}
