namespace Tandem.Data;

/// <summary>An open pattern that fits a slot. A slot is a message's fingerprint with one more word masked.</summary>
/// <param name="Slot">The slot's fingerprint.</param>
/// <param name="PatternId">The pattern.</param>
/// <param name="IsEvidence">What the pattern has in that place is a sign that the word there varies.</param>
/// <param name="IsMasked">The pattern has a value in that place, such as a number, instead of a word.</param>
internal sealed record SlotMatch(string Slot, long PatternId, bool IsEvidence, bool IsMasked);
