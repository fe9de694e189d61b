namespace Tandem.Jobs;

/// <summary>These words are stored.</summary>
internal enum AlertChannel
{
    Webhook,
    Slack,
    Email,
}
