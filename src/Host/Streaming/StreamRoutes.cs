namespace Tandem.Host;

internal static class StreamRoutes
{
    public static void Map(IEndpointRouteBuilder app) =>
        app.MapGet("/api/stream", StreamAsync)
            .WithMetadata(new ExemptFromLoadShedding())
            .WithMetadata(new RouteAccess(null) { IsPerItem = true, AdmitsVisitors = true })
            .Produces<string>(contentType: "text/event-stream")
            .WithTags("Events")
            .WithSummary("Follow topics as Server-Sent Events")
            .WithDescription(
                "Each topic needs the permission to read it. A stream resumes from `Last-Event-ID` or `after`."
            );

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
        var isLenient = QueryParameters.Parse(nameof(lenient), lenient, bool.Parse) == true;
        var admitted = await server.AdmitTopicsAsync(context, topics, isLenient);

        // The header wins, because a browser that reconnects sends it together with the query that it first used.
        var resumeFrom = QueryParameters.TrimOrNull(context.Request.Headers["Last-Event-ID"])
            ?? QueryParameters.TrimOrNull(after);
        await server.ServeAsync(context, admitted, resumeFrom);
    }
}
