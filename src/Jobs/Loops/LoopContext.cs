namespace Tandem.Jobs;

/// <summary>What every <see cref="BackgroundLoop"/> needs.</summary>
internal sealed record LoopContext(Database Database, Wakeups Wakeups, ErrorHandler Errors, NodeRoles Roles)
{
    /// <summary>A unit of work on the reserved connections, which stay available however busy the app is.</summary>
    public UnitOfWork BeginWork() => new(Database.Reserved, Wakeups, WorkOwner.Creator);
}
