namespace Tandem.Jobs;

/// <summary>Fetches the values of HTTP and SQL polls.</summary>
internal sealed class PollSources(
    OutboundClient client,
    OutboundSettings settings,
    Limits limits,
    Database database,
    Wakeups wakeups,
    BackgroundConnectionLimit connectionLimit
)
{
    public async Task<Fetched> FetchAsync(
        HttpSource source,
        string? validators,
        TimeSpan timeout,
        CancellationToken cancellationToken
    )
    {
        var request = OutboundRequest.From(source.Method ?? "GET", source.Url, source.Headers) with
        {
            Timeout = timeout,
        };
        if (validators is not null)
        {
            request = request with
            {
                Headers = request
                    .Headers.Concat(TandemJson.Read<Dictionary<string, string>>(validators))
                    .DistinctBy(header => header.Key, StringComparer.OrdinalIgnoreCase)
                    .ToDictionary(),
            };
        }

        var response = await client.SendAsync(request, cancellationToken);
        if (response.IsCut)
        {
            throw request.Failure(
                ErrorCodes.TargetReplyUnusable,
                $"gave a reply that is over the limit of {settings.MaxResponseBytes} bytes (Tandem:Outbound:MaxResponseBytes)."
            );
        }

        try
        {
            return response.Status == 304 ? new(null, validators)
                : DocumentPath
                    .Parse(source.Select)
                    .TryGet(TandemJson.Node(response.ReadValue(limits.Nesting)), out var value)
                    ? new(TandemJson.Write(value), ValidatorsOf(response))
                : throw request.Failure(
                    ErrorCodes.PollSelectionMissing,
                    $"gave a reply that has nothing at '{source.Select}'."
                );
        }
        catch (FormatException exception)
        {
            throw request.Failure(
                ErrorCodes.TargetReplyUnusable,
                $"gave a reply that cannot be read. {exception.Message}"
            );
        }
    }

    public async Task<Fetched> FetchAsync(SqlSource source, TimeSpan timeout, CancellationToken cancellationToken)
    {
        await using var work = new UnitOfWork(database.Shared, wakeups, WorkOwner.Poll(connectionLimit.Semaphore));
        var rows = await ReadOnlyQuery.RowsAsJsonAsync(work, source.Query, timeout, cancellationToken);
        return DocumentPath.Parse(source.Select).TryGet(TandemJson.Node(rows), out var value)
            ? new(TandemJson.Write(value))
            : throw new TandemException(
                ErrorCodes.PollSelectionMissing,
                $"The query's rows have nothing at '{source.Select}'."
            );
    }

    // A date has whole seconds, so it cannot vouch for a reply that was made within the second of its last change.
    private static string? ValidatorsOf(OutboundResponse response) =>
        response.Request.Method is not ("GET" or "HEAD") ? null
        : response.Headers.NonValidated.TryGetValues("ETag", out var tag) ? Header("If-None-Match", tag.ToString())
        : response.Content.LastModified is { } modified && response.Headers.Date > modified
            ? Header("If-Modified-Since", modified.ToString("R"))
        : null;

    private static string Header(string name, string value) =>
        TandemJson.Write(new Dictionary<string, string> { [name] = value });
}
