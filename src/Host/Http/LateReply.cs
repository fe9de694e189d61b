namespace Tandem.Host;

/// <summary>The body that takes the place of the held one after the commit.</summary>
internal sealed record LateReply(Func<Task<byte[]>> WriteAsync);
