namespace Tandem.Data;

/// <summary>A stored fingerprint and the pattern that it leads to.</summary>
/// <param name="Fingerprint">The hash.</param>
/// <param name="PatternId">Its pattern.</param>
/// <param name="IsLearned">Its masked word has been seen to vary, so a message with any word there matches.</param>
/// <param name="IsLegacy">Release 0.1.0 stored it, which told fewer failures apart.</param>
internal sealed record FingerprintRow(string Fingerprint, long PatternId, bool IsLearned, bool IsLegacy);
