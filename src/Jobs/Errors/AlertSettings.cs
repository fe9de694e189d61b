using System.Net;
using MimeKit;

namespace Tandem.Jobs;

/// <summary>The settings under <c>Tandem:Errors:Alerts</c>.</summary>
internal sealed record AlertSettings
{
    public TimeSpan Interval { get; init; } = TimeSpan.FromMinutes(1);

    public ErrorSeverity MinimumSeverity { get; init; } = ErrorSeverity.Error;

    /// <summary>A pattern of warnings that has this many events in an hour alerts despite its severity.</summary>
    public int FloodEvents { get; init; } = 100;

    /// <summary>The address under which people reach the console.</summary>
    public string? PublicUrl { get; init; }

    public string? WebhookUrl { get; init; }

    public string? WebhookSecret { get; init; }

    public string? SlackUrl { get; init; }

    public MailSettings? Email { get; init; }

    /// <summary>The channels that have settings.</summary>
    public IEnumerable<AlertChannel> Channels()
    {
        if (WebhookUrl is not null)
        {
            yield return AlertChannel.Webhook;
        }

        if (SlackUrl is not null)
        {
            yield return AlertChannel.Slack;
        }

        if (Email is not null)
        {
            yield return AlertChannel.Email;
        }
    }

    public void Check(FieldErrors errors)
    {
        errors.Add(nameof(Interval), Durations.FindRangeError(Interval, TimeSpan.FromSeconds(1), TimeSpan.FromDays(1)));
        errors.Add(nameof(FloodEvents), Numbers.FindRangeError(FloodEvents, 1, int.MaxValue));
        errors.Add(nameof(PublicUrl), FindUrlError(PublicUrl));
        errors.Add(nameof(WebhookUrl), FindUrlError(WebhookUrl));
        errors.Add(nameof(SlackUrl), FindUrlError(SlackUrl));

        if (WebhookUrl is not null && WebhookSecret is null)
        {
            errors.Add(nameof(WebhookSecret), "This is required with WebhookUrl. `openssl rand -base64 32` makes one.");
        }

        errors.Add(nameof(WebhookSecret), WebhookSigner.FindSecretError(WebhookSecret));

        if (Email is not null && !Email.To.Append(Email.From).All(IsEmailAddress))
        {
            errors.Add(nameof(Email), "From and To must be email addresses.");
        }

        errors.Add("Email.Port", Numbers.FindRangeError(Email?.Port, 1, IPEndPoint.MaxPort));
    }

    private static string? FindUrlError(string? url)
    {
        if (url is null)
        {
            return null;
        }

        var isWebUrl = Uri.TryCreate(url, UriKind.Absolute, out var parsed) && parsed.Scheme is "http" or "https";
        return isWebUrl ? null : "Must be an absolute http or https URL.";
    }

    private static bool IsEmailAddress(string address) =>
        address.Contains('@') && MailboxAddress.TryParse(address, out _);
}
