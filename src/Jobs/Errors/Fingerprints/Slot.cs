namespace Tandem.Jobs;

/// <summary>A place in a message whose word may turn out to be a value, such as a name.</summary>
/// <param name="Shape">The message's shape with that word masked too.</param>
/// <param name="RequiredEvidence">
/// How many different words must be seen there before those messages count as the same. It is 0 if this message's word
/// is no evidence, and may only fill a slot that has been learned from others.
/// </param>
internal readonly record struct Slot(string Shape, int RequiredEvidence);
