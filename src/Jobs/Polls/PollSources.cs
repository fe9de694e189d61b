using System.Net;

namespace Tandem.Jobs;

/// <summary>Fetches the values of HTTP and SQL polls.</summary>
internal sealed class PollSources(
    OutboundClient client,
    OutboundSettings settings,
    Limits limits,
    Database database,
    Wakeups wakeups,
    ConnectionLimit connectionLimit
)
{
    private const string DefaultAccept = "application/json, */*;q=0.5";

    private static readonly string HashOfEmptyText = PollValues.HashOf("\"\"");

    public async Task<FetchResult> FetchAsync(
        HttpSource source,
        PollRun run,
        TimeSpan timeout,
        CancellationToken cancellationToken
    )
    {
        var request = CreateRequest(source, run.Validators, timeout);
        var response = await client.SendAsync(request, cancellationToken);
        if (response.IsTruncated)
        {
            throw request.Failure(
                ErrorCodes.TargetReplyUnusable,
                $"gave a reply that is over the limit of {settings.MaxResponseBytes} bytes "
                    + "(Tandem:Outbound:MaxResponseBytes)."
            );
        }

        if (response.Status == (int)HttpStatusCode.NotModified)
        {
            return new FetchResult(Json: null, run.Validators);
        }

        // A source that has never given more than an empty reply, such as a health check, has the empty text as its value.
        var hasValueToLose = run.ValueHash is not null && run.ValueHash != HashOfEmptyText;
        if (response.IsBlank && request.Method != "HEAD" && hasValueToLose)
        {
            throw request.Failure(ErrorCodes.PollReplyEmpty, $"answered {response.Status} with an empty body.");
        }

        try
        {
            var body = TandemJson.ParseNode(response.ReadValue(limits.Nesting));
            if (!Selection.TryGet(source.Select, body, out var value))
            {
                throw request.Failure(
                    ErrorCodes.PollSelectionMissing,
                    $"gave a reply that has nothing at '{source.Select}'."
                );
            }

            return new FetchResult(TandemJson.Write(value), ValidatorsOf(response));
        }
        catch (FormatException exception)
        {
            throw request.Failure(
                ErrorCodes.TargetReplyUnusable,
                $"gave a reply that cannot be read. {exception.Message}"
            );
        }
    }

    public async Task<FetchResult> FetchAsync(SqlSource source, TimeSpan timeout, CancellationToken cancellationToken)
    {
        await using var work = new UnitOfWork(database.Shared, wakeups, WorkOwner.Poll(connectionLimit));
        var rows = await ReadOnlyQuery.RowsAsJsonAsync(work, source.Query, timeout, cancellationToken);
        if (!Selection.TryGet(source.Select, TandemJson.ParseNode(rows), out var value))
        {
            throw new TandemException(
                ErrorCodes.PollSelectionMissing,
                $"The query's rows have nothing at '{source.Select}'."
            );
        }

        return new FetchResult(TandemJson.Write(value));
    }

    private static OutboundRequest CreateRequest(HttpSource source, string? validators, TimeSpan timeout)
    {
        var method = source.Method ?? (source.Body is null ? "GET" : "POST");
        var request = OutboundRequest.From(method, source.Url, source.Headers).WithBody(source.Body);

        // A header that the definition gives wins over one of Tandem's.
        var headers = request
            .Headers.Concat(validators is null ? [] : TandemJson.Read<Dictionary<string, string>>(validators))
            .Append(new KeyValuePair<string, string>("Accept", DefaultAccept))
            .DistinctBy(header => header.Key, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(StringComparer.OrdinalIgnoreCase);

        // A poll only reads, and a search API may answer its POST with a 303 to the result.
        return request with
        {
            Timeout = timeout,
            Headers = headers,
            FollowsRedirects = true,
        };
    }

    /// <summary>The header that makes the next request conditional, as JSON, if the reply allows one.</summary>
    private static string? ValidatorsOf(OutboundResponse response)
    {
        if (response.Request.Method is not ("GET" or "HEAD"))
        {
            return null;
        }

        if (response.Headers.NonValidated.TryGetValues("ETag", out var tag))
        {
            return HeaderAsJson("If-None-Match", tag.ToString());
        }

        // Dates have whole seconds. If the reply was made in the second of the last change, a further change in that
        // second would go unnoticed.
        if (response.Content.LastModified is { } modified && response.Headers.Date > modified)
        {
            return HeaderAsJson("If-Modified-Since", modified.ToString("R"));
        }

        return null;
    }

    private static string HeaderAsJson(string name, string value) =>
        TandemJson.Write(new Dictionary<string, string> { [name] = value });
}
