namespace Tandem.Host;

/// <summary>How a poll is doing.</summary>
public enum PollStatus
{
    /// <summary>It has not run yet.</summary>
    Pending,

    /// <summary>Its last run succeeded.</summary>
    Healthy,

    /// <summary>Its last run failed.</summary>
    Failing,

    /// <summary>It has been disabled, by hand or after an error.</summary>
    Disabled,

    /// <summary>It is a binding that nobody is watching.</summary>
    Idle,
}
