using System.Text.Json;
using MailKit.Net.Smtp;
using MimeKit;

namespace Tandem.Jobs;

/// <summary>Sends a digest of error patterns to a webhook, to Slack or by email.</summary>
internal sealed class SendAlertHandler(ErrorSettings settings, OutboundClient client, TimeProvider time)
    : IJobHandler<SendAlert>
{
    private const int MaxTitleLengthInSubject = 100;
    private const int MaxTitleLengthInText = 150;

    private readonly AlertSettings _alerts = settings.Alerts;

    public async Task HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken)
    {
        // The same in every attempt, so that a receiver can tell a repeat.
        var messageId = $"alert_{job.Id}_{job.CreatedAt.ToUnixTimeMilliseconds()}";
        try
        {
            await SendAsync(args, messageId, cancellationToken);
        }
        catch (TandemException exception)
        {
            // Digests leave out the patterns of this operation, so a failed alert raises no further alert.
            exception.WithOperation(SendAlert.Kind);
            throw;
        }
    }

    private static string SubjectOf(SendAlert digest)
    {
        if (digest.Total != 1 || digest.Patterns.Count != 1)
        {
            return $"{digest.Total} error patterns need attention";
        }

        var pattern = digest.Patterns[0];
        return $"[{pattern.Service}] {pattern.Reason}: {StorableText.Truncate(pattern.Title, MaxTitleLengthInSubject)}";
    }

    // With these three characters, an error's text could make links and mentions.
    private static string EscapeForSlack(string text) =>
        text.Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal);

    private async Task SendAsync(SendAlert digest, string messageId, CancellationToken cancellationToken)
    {
        if (digest.Channel == AlertChannel.Webhook && _alerts.WebhookUrl is { } webhookUrl)
        {
            var payload = new
            {
                type = "errors.alert",
                digest.Total,
                digest.Patterns,
            };
            await PostAsync(webhookUrl, payload, messageId, _alerts.WebhookSecret, cancellationToken);
        }
        else if (digest.Channel == AlertChannel.Slack && _alerts.SlackUrl is { } slackUrl)
        {
            var payload = new { text = EscapeForSlack($"{SubjectOf(digest)}\n{TextOf(digest)}"), mrkdwn = false };
            await PostAsync(slackUrl, payload, messageId, secret: null, cancellationToken);
        }
        else if (digest.Channel == AlertChannel.Email && _alerts.Email is { } mail)
        {
            await MailAsync(mail, digest, messageId, cancellationToken);
        }
        else
        {
            throw new TandemException(
                ErrorCodes.HandlerMissing,
                $"This node has no settings for the alert channel {EnumNames.Of(digest.Channel)}."
            );
        }
    }

    private string TextOf(SendAlert digest)
    {
        var lines = digest.Patterns.Select(LineOf).ToList();
        var unlisted = digest.Total - digest.Patterns.Count;
        if (unlisted > 0)
        {
            lines.Add($"… and {unlisted} more");
        }

        return string.Join('\n', lines);
    }

    private string LineOf(AlertedPattern pattern)
    {
        var severity = EnumNames.Of(pattern.Severity);
        var title = StorableText.Truncate(pattern.Title, MaxTitleLengthInText);
        return $"{pattern.Reason}, {severity}, {pattern.Count}× in {pattern.Service}: {title} {LinkTo(pattern)}";
    }

    private string LinkTo(AlertedPattern pattern) =>
        _alerts.PublicUrl is { } url ? $"{url.TrimEnd('/')}/console/errors/{pattern.Id}" : $"(pattern {pattern.Id})";

    private Task<OutboundResponse> PostAsync(
        string url,
        object payload,
        string messageId,
        string? secret,
        CancellationToken cancellationToken
    )
    {
        var request = OutboundRequest.From("POST", url, headers: null);
        var body = JsonSerializer.SerializeToUtf8Bytes(payload, TandemJson.Options);
        var headers = new Dictionary<string, string>(request.Headers) { ["Content-Type"] = "application/json" };
        WebhookSigner.AddHeaders(headers, messageId, body, secret, time.GetUtcNow());
        request = request with { Headers = headers, Body = body, IsPathSecret = true };
        return client.SendAsync(request, cancellationToken);
    }

    private async Task MailAsync(
        MailSettings mail,
        SendAlert digest,
        string messageId,
        CancellationToken cancellationToken
    )
    {
        var from = MailboxAddress.Parse(mail.From);
        var body = new TextPart("plain") { Text = TextOf(digest) };
        using var message = new MimeMessage([from], mail.To.Select(MailboxAddress.Parse), SubjectOf(digest), body);
        message.MessageId = $"{messageId}@{from.Domain}";

        using var smtp = new SmtpClient();
        await smtp.ConnectAsync(mail.Host, mail.Port, mail.Security, cancellationToken);
        if (mail.User is not null)
        {
            await smtp.AuthenticateAsync(mail.User, mail.Password ?? "", cancellationToken);
        }

        await smtp.SendAsync(message, cancellationToken);
        await smtp.DisconnectAsync(quit: true, cancellationToken);
    }
}
