using System.Text.Json;

namespace Tandem.Jobs;

internal sealed class HttpJobHandler(OutboundClient client, OutboundSettings settings, Limits limits, TimeProvider time)
    : IJobHandler<HttpJob>
{
    private const int LongestStoredReply = 4096;

    public async Task HandleAsync(HttpJob args, JobContext job, CancellationToken cancellationToken)
    {
        var request = OutboundRequest.From(args.Method ?? "POST", args.Url, args.Headers);
        var headers = new Dictionary<string, string>(request.Headers, StringComparer.OrdinalIgnoreCase);
        var body = BodyOf(args.Body, headers);

        // With the creation time in it, the id is not reused by another database's job of the same number.
        WebhookSigner.AddHeaders(
            headers,
            $"msg_{job.Id}_{job.CreatedAt.ToUnixTimeMilliseconds()}",
            body,
            args.Secret ?? settings.SigningSecret,
            time.GetUtcNow()
        );

        // Just short of the job's own timeout, which would look like a cancellation and not count against the target's circuit.
        var response = await client.SendAsync(
            request with
            {
                Headers = headers,
                Body = body,
                Timeout = job.Timeout * 0.95,
            },
            cancellationToken
        );
        job.SetResult(new { status = response.Status, body = ReplyOf(response) });
    }

    private static string? BodyOf(JsonElement? body, Dictionary<string, string> headers)
    {
        if (body is not { } value)
        {
            return null;
        }

        headers.TryAdd("Content-Type", "application/json");
        var isJson = headers["Content-Type"].Contains("json", StringComparison.OrdinalIgnoreCase);
        return value.ValueKind == JsonValueKind.String && !isJson ? value.GetString() : TandemJson.Compact(value);
    }

    // The target has done the work by now, so no flaw in its reply may fail the job.
    private object ReplyOf(OutboundResponse response)
    {
        try
        {
            return response.Body.Length <= LongestStoredReply && !response.IsCut
                ? response.ReadValue(limits.Nesting)
                : response.StartOfBody(LongestStoredReply);
        }
        catch (Exception exception) when (exception is FormatException or TandemException)
        {
            return response.StartOfBody(LongestStoredReply);
        }
    }
}
