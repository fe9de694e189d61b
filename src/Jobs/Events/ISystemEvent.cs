namespace Tandem.Jobs;

/// <summary>
/// An event that Tandem raises. It is not logged, passes no middleware, and reaches only handlers of exactly its type,
/// so a handler of everything does not make every request and write pay for one.
/// </summary>
internal interface ISystemEvent
{
    /// <summary>What a handler's pattern is matched against, such as a document's key.</summary>
    string Subject { get; }
}
