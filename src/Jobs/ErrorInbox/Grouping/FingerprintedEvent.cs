namespace Tandem.Jobs;

/// <summary>An event that has passed the app's filters, and is ready to be sorted into a pattern.</summary>
internal readonly record struct FingerprintedEvent(Fingerprint Fingerprint, CountedEvent Event);
