namespace Tandem.Data;

/// <summary>An amount to add to one of Hangfire's counters.</summary>
internal readonly record struct CounterChange(string Key, long Amount, TimeSpan? ExpireIn);
