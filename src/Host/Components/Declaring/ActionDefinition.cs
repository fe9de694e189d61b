namespace Tandem.Host;

/// <summary>An action. A patch is one without a method.</summary>
internal sealed record ActionDefinition(
    string Name,
    ComponentMethod? Method,
    Guard? Guard,
    ComponentMiddlewareAttribute[] Middleware,
    TimeSpan? Idempotent = null
);
