using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>Signs and sends the request of an <see cref="HttpJob"/>, and stores the reply as the job's result.</summary>
internal sealed class HttpJobHandler(OutboundClient client, OutboundSettings settings, Limits limits, TimeProvider time)
    : IJobHandler<HttpJob>
{
    private const int MaxStoredReplyLength = 4096;

    // The request times out just before the job would. The job's timeout would look like a cancellation, and so not
    // count against the target's circuit.
    private const double ShareOfJobTimeout = 0.95;

    public async Task HandleAsync(HttpJob args, JobContext job, CancellationToken cancellationToken)
    {
        var request = CreateSignedRequest(args, job);
        var response = await client.SendAsync(request, cancellationToken);
        job.SetResult(new { status = response.Status, body = ReadReply(response) });
    }

    private OutboundRequest CreateSignedRequest(HttpJob args, JobContext job)
    {
        var request = OutboundRequest.From(args.Method ?? "POST", args.Url, args.Headers);
        var headers = new Dictionary<string, string>(request.Headers, StringComparer.OrdinalIgnoreCase);
        string? body = null;
        if (args.Body is { } json)
        {
            headers.TryAdd("Content-Type", "application/json");
            body = FormatBody(json, headers["Content-Type"]);
        }

        // With the creation time in it, the id is not reused by another database's job of the same number.
        var messageId = $"msg_{job.Id}_{job.CreatedAt.ToUnixTimeMilliseconds()}";
        WebhookSigner.AddHeaders(headers, messageId, body, args.Secret ?? settings.SigningSecret, time.GetUtcNow());

        return request with
        {
            Headers = headers,
            Body = body,
            Timeout = job.Timeout * ShareOfJobTimeout,
        };
    }

    // A string goes out without its quotes, unless the content type says JSON.
    private static string? FormatBody(JsonElement body, string contentType)
    {
        var isJson = contentType.Contains("json", StringComparison.OrdinalIgnoreCase);
        return body.ValueKind == JsonValueKind.String && !isJson ? body.GetString() : TandemJson.Compact(body);
    }

    private object ReadReply(OutboundResponse response)
    {
        if (response.Body.Length > MaxStoredReplyLength || response.IsTruncated)
        {
            return response.StartOfBody(MaxStoredReplyLength);
        }

        try
        {
            return response.ReadValue(limits.Nesting);
        }
        catch (Exception exception) when (exception is FormatException or TandemException)
        {
            // The target has done the work by now, so no flaw in its reply may fail the job.
            return response.StartOfBody(MaxStoredReplyLength);
        }
    }
}
