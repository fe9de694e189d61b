namespace Tandem.Host;

/// <summary>The app's own way to tell whether a flag is on.</summary>
internal sealed record FeatureFlags(Func<string, ActionCall, bool> IsOn);
