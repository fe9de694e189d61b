namespace Tandem.Data;

/// <summary>Finds and writes changes that the app made in memory, such as to entities, before each commit.</summary>
internal interface IChangeTracker
{
    /// <summary>Writes what has changed, and returns whether anything had.</summary>
    Task<bool> FlushAsync();

    /// <summary>
    /// Called at a savepoint. Returns the action that restores the tracked objects to their present state.
    /// </summary>
    Action CreateRestorePoint();

    /// <summary>A transaction with an isolation level of its own has begun.</summary>
    void OnBegun();

    /// <summary>The transaction has been committed or rolled back.</summary>
    void OnEnded(bool isCommitted);
}
