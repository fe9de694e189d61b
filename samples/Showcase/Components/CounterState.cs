namespace Showcase;

public sealed record CounterState(long Count = 0);
