namespace Tandem.Host;

/// <summary>Waiting that a write does before its idempotency key takes a connection.</summary>
internal sealed record BeforeTransaction(Func<HttpContext, Task> WaitAsync);
