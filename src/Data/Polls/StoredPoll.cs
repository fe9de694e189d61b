namespace Tandem.Data;

/// <summary>The parts of a <see cref="NewPoll"/> that a new definition is compared with.</summary>
internal sealed record StoredPoll(string Id, string Definition, string? SealedDefinition, string Source);
