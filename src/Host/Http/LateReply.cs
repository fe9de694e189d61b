namespace Tandem.Host;

/// <summary>Produces a write's body after the commit. It is sent instead of the body that the handler wrote.</summary>
internal sealed record LateReply(Func<Task<byte[]>> WriteAsync);
