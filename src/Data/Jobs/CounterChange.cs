namespace Tandem.Data;

internal readonly record struct CounterChange(string Key, long Amount, TimeSpan? ExpireIn);
