namespace Tandem.Jobs;

/// <summary>A message with one more word masked, and how many different words must be seen there before that counts as the same message.</summary>
/// <param name="Shape">The message so masked.</param>
/// <param name="Evidence">The number of words, or 0 if this one is no evidence and may only fill a slot that is known.</param>
internal readonly record struct Slot(string Shape, int Evidence);
