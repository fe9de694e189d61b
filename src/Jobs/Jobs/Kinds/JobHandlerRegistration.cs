namespace Tandem.Jobs;

/// <summary>A handler class that was found or added at start.</summary>
internal sealed record JobHandlerRegistration(Type Handler);
