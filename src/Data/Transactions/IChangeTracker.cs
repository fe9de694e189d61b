namespace Tandem.Data;

/// <summary>Something that must look for changes before each commit, since nobody announces them.</summary>
internal interface IChangeTracker
{
    /// <summary>Writes what has changed, and returns whether anything had.</summary>
    Task<bool> FlushAsync();

    /// <summary>Returns a way back to how things are now, for a savepoint.</summary>
    Action Mark();

    /// <summary>A transaction with an isolation level of its own has begun.</summary>
    void OnBegun();

    void OnEnded(bool isCommitted);
}
