namespace Tandem.Data;

/// <summary>What readers get. The value is left out if they have the one with this hash.</summary>
internal sealed record PollReading(
    string Id,
    string? Owner,
    bool IsBinding,
    bool Enabled,
    long Runs,
    string? Hash,
    string? Value,
    double? AgeSeconds,
    string? LastError
);
