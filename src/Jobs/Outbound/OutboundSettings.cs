namespace Tandem.Jobs;

/// <summary>The settings under <c>Tandem:Outbound</c>.</summary>
internal sealed record OutboundSettings
{
    public IReadOnlyList<string> Allow { get; init; } = [];

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    public int MaxResponseBytes { get; init; } = 1 << 20;

    public string? SigningSecret { get; init; }

    public void Check(FieldErrors errors)
    {
        foreach (var entry in Allow)
        {
            errors.Add(
                nameof(Allow),
                AddressRules.IsValidEntry(entry)
                    ? null
                    : $"'{entry}' is not a host name, an address or a CIDR range. Leave out the scheme and the port."
            );
        }

        errors.Add(
            nameof(Timeout),
            Durations.RangeProblem(Timeout, TimeSpan.FromMilliseconds(10), TimeSpan.FromDays(1))
        );
        errors.Add(nameof(MaxResponseBytes), Numbers.RangeProblem(MaxResponseBytes, 1, 1 << 28));
        errors.Add(nameof(SigningSecret), WebhookSigner.SecretProblem(SigningSecret));
    }
}
