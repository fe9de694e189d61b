using MailKit.Net.Smtp;
using MimeKit;

namespace Tandem.Jobs;

internal sealed class SendAlertHandler(ErrorSettings settings, OutboundClient client, TimeProvider time)
    : IJobHandler<SendAlert>
{
    private readonly AlertSettings _alerts = settings.Alerts;

    public async Task HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken)
    {
        var id = $"alert_{job.Id}_{job.CreatedAt.ToUnixTimeMilliseconds()}";
        try
        {
            await (
                args.Channel switch
                {
                    AlertChannel.Webhook when _alerts.WebhookUrl is { } url => PostAsync(
                        url,
                        new
                        {
                            type = "errors.alert",
                            args.Total,
                            args.Patterns,
                        },
                        id,
                        _alerts.WebhookSecret,
                        cancellationToken
                    ),
                    AlertChannel.Slack when _alerts.SlackUrl is { } url => PostAsync(
                        url,
                        new { text = ForSlack($"{SubjectOf(args)}\n{TextOf(args)}"), mrkdwn = false },
                        id,
                        null,
                        cancellationToken
                    ),
                    AlertChannel.Email when _alerts.Email is { } mail => MailAsync(mail, args, id, cancellationToken),
                    _ => throw new TandemException(
                        ErrorCodes.HandlerMissing,
                        $"This node has no settings for the alert channel {Words.Of(args.Channel)}."
                    ),
                }
            );
        }
        catch (TandemException exception)
        {
            // By this operation, a failed alert raises no alert.
            exception.WithOperation(SendAlert.Kind);
            throw;
        }
    }

    private static string SubjectOf(SendAlert digest) =>
        digest is { Total: 1, Patterns: [var only] }
            ? $"[{only.Service}] {only.Reason}: {StorableText.Clip(only.Title, 100)}"
            : $"{digest.Total} error patterns need attention";

    // These three would make links and mentions of an error's text.
    private static string ForSlack(string text) =>
        text.Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal);

    private string TextOf(SendAlert digest) =>
        string.Join(
            '\n',
            digest
                .Patterns.Select(pattern =>
                    $"{pattern.Reason}, {Words.Of(pattern.Severity)}, {pattern.Count}× in {pattern.Service}: {StorableText.Clip(pattern.Title, 150)} {LinkTo(pattern)}"
                )
                .Concat(
                    digest.Total > digest.Patterns.Count ? [$"… and {digest.Total - digest.Patterns.Count} more"] : []
                )
        );

    private string LinkTo(AlertedPattern pattern) =>
        _alerts.PublicUrl is { } url ? $"{url.TrimEnd('/')}/console/errors/{pattern.Id}" : $"(pattern {pattern.Id})";

    private Task<OutboundResponse> PostAsync(
        string url,
        object payload,
        string id,
        string? secret,
        CancellationToken cancellationToken
    )
    {
        var request = OutboundRequest.From("POST", url, null);
        var body = TandemJson.Write(payload);
        var headers = new Dictionary<string, string>(request.Headers) { ["Content-Type"] = "application/json" };
        WebhookSigner.AddHeaders(headers, id, body, secret, time.GetUtcNow());
        return client.SendAsync(
            request with
            {
                Headers = headers,
                Body = body,
                IsPathSecret = true,
            },
            cancellationToken
        );
    }

    private async Task MailAsync(MailSettings mail, SendAlert digest, string id, CancellationToken cancellationToken)
    {
        var from = MailboxAddress.Parse(mail.From);
        using var message = new MimeMessage(
            [from],
            mail.To.Select(MailboxAddress.Parse),
            SubjectOf(digest),
            new TextPart("plain") { Text = TextOf(digest) }
        )
        {
            MessageId = $"{id}@{from.Domain}",
        };
        using var smtp = new SmtpClient();
        await smtp.ConnectAsync(mail.Host, mail.Port, mail.Security, cancellationToken);
        await (
            mail.User is null
                ? Task.CompletedTask
                : smtp.AuthenticateAsync(mail.User, mail.Password ?? "", cancellationToken)
        );
        await smtp.SendAsync(message, cancellationToken);
        await smtp.DisconnectAsync(quit: true, cancellationToken);
    }
}
