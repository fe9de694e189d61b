namespace Tandem.Jobs;

/// <summary>Where a digest of errors is sent. These names are stored in the arguments of jobs.</summary>
internal enum AlertChannel
{
    Webhook,
    Slack,
    Email,
}
