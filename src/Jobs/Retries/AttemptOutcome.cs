namespace Tandem.Jobs;

/// <summary>What an attempt led to.</summary>
public enum AttemptOutcome
{
    /// <summary>It succeeded.</summary>
    Succeeded,

    /// <summary>It failed, and there will be another.</summary>
    Retrying,

    /// <summary>It failed, and was the last that the strategy allows.</summary>
    Exhausted,

    /// <summary>It failed in a way that is not retried.</summary>
    GaveUp,
}
