namespace Tandem.Host;

/// <summary>
/// A wait that a write does before its Idempotency-Key opens the transaction, so that it holds no connection meanwhile.
/// </summary>
internal sealed record BeforeTransaction(Func<HttpContext, Task> WaitAsync);
