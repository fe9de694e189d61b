namespace Tandem.LoadTests;

/// <summary>Either so many clients that each begin a step when their last has ended, or so many steps a second whatever became of the others.</summary>
internal sealed record LoadShape(TimeSpan Length, int Clients = 0, double PerSecond = 0);
