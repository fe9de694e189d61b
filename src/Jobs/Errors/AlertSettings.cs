using MimeKit;

namespace Tandem.Jobs;

/// <summary>The settings under <c>Tandem:Errors:Alerts</c>.</summary>
internal sealed record AlertSettings
{
    public TimeSpan Interval { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>The address under which people reach the console.</summary>
    public string? PublicUrl { get; init; }

    public string? WebhookUrl { get; init; }

    public string? WebhookSecret { get; init; }

    public string? SlackUrl { get; init; }

    public MailSettings? Email { get; init; }

    public IEnumerable<AlertChannel> Channels() =>
        Enum.GetValues<AlertChannel>()
            .Where(channel => new object?[] { WebhookUrl, SlackUrl, Email }[(int)channel] is not null);

    public void Check(FieldErrors errors)
    {
        errors.Add(nameof(Interval), Durations.RangeProblem(Interval, TimeSpan.FromSeconds(1), TimeSpan.FromDays(1)));
        foreach (
            var (name, url) in new[]
            {
                (nameof(PublicUrl), PublicUrl),
                (nameof(WebhookUrl), WebhookUrl),
                (nameof(SlackUrl), SlackUrl),
            }
        )
        {
            errors.Add(
                name,
                url is null
                || (Uri.TryCreate(url, UriKind.Absolute, out var target) && target.Scheme is "http" or "https")
                    ? null
                    : "Must be an absolute http or https URL."
            );
        }

        errors.Add(
            nameof(WebhookSecret),
            WebhookUrl is not null && WebhookSecret is null
                ? "This is required with WebhookUrl. `openssl rand -base64 32` makes one."
                : WebhookSigner.SecretProblem(WebhookSecret)
        );
        errors.Add(
            nameof(Email),
            Email is null
            || Email
                .To.Append(Email.From)
                .All(address => address.Contains('@') && MailboxAddress.TryParse(address, out _))
                ? null
                : "From and To must be email addresses."
        );
        errors.Add("Email.Port", Numbers.RangeProblem(Email?.Port, 1, 65_535));
    }
}
