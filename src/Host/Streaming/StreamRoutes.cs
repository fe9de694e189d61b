namespace Tandem.Host;

internal static class StreamRoutes
{
    public static void Map(IEndpointRouteBuilder app) =>
        app.MapGet("/api/stream", StreamAsync)
            .WithMetadata(new Unmetered())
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
        StreamHub hub,
        LogUpdates updates,
        Database database,
        Limits limits,
        IHostApplicationLifetime lifetime
    )
    {
        lifetime.RefuseIfStopping();
        List<Topic> followed = [];
        var isLenient = Query.Parse(nameof(lenient), lenient, bool.Parse) == true;
        var wanted = Topic.Split(topics, limits, isLenient);
        foreach (var text in wanted)
        {
            try
            {
                var topic = Topic.Parse(text, updates.Sources);
                followed.AddRange(await topic.Source.AdmitAsync(topic, context));
            }
            catch (TandemException exception)
                when (exception.Code.HttpStatus < 500 && isLenient && (followed.Count > 0 || text != wanted[^1]))
            {
                // One stream serves all of a browser's tabs, and one tab's mistake must not end it.
            }
        }

        using var subscriber = new Subscriber(Caller.Of(context), [.. followed], limits.StreamBufferBytes);
        using var hungUp = context.RequestAborted.UnsafeRegister(_ => subscriber.End(), null);
        using var stopping = lifetime.ApplicationStopping.UnsafeRegister(_ => subscriber.End(), null);
        try
        {
            // A browser that reconnects sends the header, and with it the query that it first used.
            var stream = new EventStream(
                context,
                subscriber,
                await hub.JoinAsync(subscriber).WaitAsync(subscriber.Dropped),
                updates,
                database
            );
            await stream.RunAsync(Query.Text(context.Request.Headers["Last-Event-ID"]) ?? Query.Text(after));
        }
        catch (OperationCanceledException) when (subscriber.IsEnded)
        {
            context.Abort();
        }
        finally
        {
            hub.Leave(subscriber);
        }
    }
}
