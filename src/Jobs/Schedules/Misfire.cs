namespace Tandem.Jobs;

/// <summary>What becomes of ticks that nobody was there for. A tick is missed once it is a minute late or the next is due.</summary>
public enum Misfire
{
    /// <summary>One job runs for all of them.</summary>
    RunOnce,

    /// <summary>Nothing runs until the next tick.</summary>
    Skip,

    /// <summary>A job runs for each, up to 1,000.</summary>
    CatchUp,
}
