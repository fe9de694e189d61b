namespace Tandem.Jobs;

/// <summary>When a handler runs.</summary>
public enum Delivery
{
    /// <summary>In the publisher's scope and transaction. Its failure is the publisher's.</summary>
    InTransaction,

    /// <summary>
    /// On the publisher's node once the commit is through, in a unit of work of its own. Its failure is only reported,
    /// and a crash can lose it.
    /// </summary>
    AfterCommit,

    /// <summary>As a job with retries, which commits together with the event.</summary>
    Durable,
}
