using System.Text;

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
        job.SetResult(new { status = response.Status, body = ReadReply(WithoutCredentials(response, request)) });
    }

    // Whoever may read the job sees its result, and a target may echo what it was sent.
    private static OutboundResponse WithoutCredentials(OutboundResponse response, OutboundRequest request)
    {
        if (response.IsBlank)
        {
            return response;
        }

        var text = Encoding.UTF8.GetString(response.Body);
        var masked = request.MaskCredentialsIn(text);
        return masked == text ? response : response with { Body = Encoding.UTF8.GetBytes(masked) };
    }

    private OutboundRequest CreateSignedRequest(HttpJob args, JobContext job)
    {
        var request = OutboundRequest
            .From(args.Method ?? "POST", args.Url, args.Headers)
            .WithBody(args.Body, args.BodyText);
        var headers = new Dictionary<string, string>(request.Headers, StringComparer.OrdinalIgnoreCase);

        // With the creation time in it, the id is not reused by another database's job of the same number.
        var messageId = $"msg_{job.Id}_{job.CreatedAt.ToUnixTimeMilliseconds()}";
        var secret = args.Secret ?? settings.SigningSecret;
        WebhookSigner.AddHeaders(headers, messageId, request.Body, secret, time.GetUtcNow());

        return request with
        {
            Headers = headers,
            OtherSecrets = secret is null ? request.OtherSecrets : request.OtherSecrets.Append(secret),
            FollowsRedirects = args.FollowRedirects,
            Timeout = job.Timeout * ShareOfJobTimeout,
        };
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
