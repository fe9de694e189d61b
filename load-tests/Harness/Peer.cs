namespace Tandem.LoadTests;

/// <summary>What Tandem is measured beside. One in a process of its own may warm itself up.</summary>
internal sealed record Peer(string Name, Goal? Goal, Func<Task<Sample>> MeasureAsync, bool WarmsItself = false);
