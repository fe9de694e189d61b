namespace Tandem.Jobs;

/// <summary>The settings under <c>Tandem:Outbound</c>.</summary>
internal sealed record OutboundSettings
{
    private const int MaxAllowedResponseBytes = 1 << 28;

    private static readonly TimeSpan MinTimeout = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan MaxTimeout = TimeSpan.FromDays(1);

    /// <summary>The hosts, addresses and ranges that may be called although they are not public.</summary>
    public IReadOnlyList<string> Allow { get; init; } = [];

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    public int MaxResponseBytes { get; init; } = 1 << 20;

    public string? SigningSecret { get; init; }

    public void Check(FieldErrors errors)
    {
        foreach (var entry in Allow)
        {
            if (!AddressRules.IsValidEntry(entry))
            {
                errors.Add(
                    nameof(Allow),
                    $"'{entry}' is not a host name, an address or a CIDR range. Leave out the scheme and the port."
                );
            }
        }

        errors.Add(nameof(Timeout), Durations.FindRangeError(Timeout, MinTimeout, MaxTimeout));
        errors.Add(nameof(MaxResponseBytes), Numbers.FindRangeError(MaxResponseBytes, 1, MaxAllowedResponseBytes));
        errors.Add(nameof(SigningSecret), WebhookSigner.FindSecretError(SigningSecret));
    }
}
