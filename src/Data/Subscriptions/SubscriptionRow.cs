namespace Tandem.Data;

/// <summary>A stored subscription.</summary>
/// <param name="Id">The subscription's id.</param>
/// <param name="Definition">Its JSON, with secrets masked.</param>
/// <param name="SealedDefinition">The whole JSON, encrypted, if it has secrets.</param>
/// <param name="Position">Every matching event up to this position in the log has its job.</param>
internal sealed record SubscriptionRow(string Id, string Definition, string? SealedDefinition, long Position);
