namespace Tandem.Data;

internal sealed record IdempotencyRecord(byte[] Request, byte[] Reply);
