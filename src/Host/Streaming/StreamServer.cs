namespace Tandem.Host;

/// <summary>
/// Serves a request for a stream: admits its topics, and keeps it at the hub until either side ends it.
/// </summary>
internal sealed class StreamServer(
    StreamHub hub,
    LogUpdates updates,
    Database database,
    Limits limits,
    IHostApplicationLifetime lifetime
)
{
    /// <summary>
    /// The topics of a comma-separated list that the caller may follow. A lenient caller is refused only if none is
    /// left: one stream serves all of a browser's tabs, and one tab's mistake must not end it.
    /// </summary>
    public async Task<Topic[]> AdmitTopicsAsync(HttpContext context, string? topicList, bool isLenient)
    {
        var requested = Topic.Split(topicList, limits, isLenient);
        List<Topic> admitted = [];
        foreach (var text in requested)
        {
            var isLastChance = admitted.Count == 0 && text == requested[^1];
            try
            {
                var topic = Topic.Parse(text, updates.Sources);
                admitted.AddRange(await topic.Source.AdmitAsync(topic, context));
            }
            catch (TandemException exception) when (isLenient && !isLastChance && IsClientError(exception))
            {
                // The stream goes on without this topic.
            }
        }

        return [.. admitted];
    }

    public async Task ServeAsync(HttpContext context, Topic[] topics, string? resumeFrom)
    {
        using var subscriber = new Subscriber(Caller.Of(context), topics, limits.StreamBufferBytes);
        using var onAborted = context.RequestAborted.UnsafeRegister(_ => subscriber.End(), state: null);
        using var onStopping = lifetime.ApplicationStopping.UnsafeRegister(_ => subscriber.End(), state: null);
        try
        {
            var joinedAt = await hub.JoinAsync(subscriber).WaitAsync(subscriber.Aborted);
            var stream = new EventStream(context, subscriber, joinedAt, updates, database);
            await stream.RunAsync(resumeFrom);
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

    private static bool IsClientError(TandemException exception) =>
        exception.Code.HttpStatus < StatusCodes.Status500InternalServerError;
}
