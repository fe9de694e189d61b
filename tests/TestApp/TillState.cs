namespace TestApp;

public sealed record TillState(long Count = 0);
