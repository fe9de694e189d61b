namespace Tandem.Jobs;

/// <summary>A stored subscription with its secrets decrypted and its patterns read.</summary>
internal sealed record OpenedSubscription(
    string Id,
    long Position,
    SubscriptionDefinition Definition,
    string[] Patterns
);
