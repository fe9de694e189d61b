namespace Tandem.LoadTests;

internal sealed record CounterState(long Count = 0);
