namespace Tandem.Data;

/// <summary>A poll as a node's cache reads it. <c>Value</c> is null if the cache has the one with this hash.</summary>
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
