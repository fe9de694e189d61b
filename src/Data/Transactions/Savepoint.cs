using Npgsql;

namespace Tandem.Data;

/// <summary>What a <see cref="UnitOfWork"/> needs to go back to a point inside its transaction.</summary>
/// <param name="Transaction">The transaction that has the savepoint.</param>
/// <param name="RestoreHooks">Drops what has begun to wait for the commit since.</param>
/// <param name="RestoreTrackers">Takes the change trackers back.</param>
/// <param name="LostWrites">What <see cref="UnitOfWork.LostWrites"/> was.</param>
internal sealed record Savepoint(
    NpgsqlTransaction Transaction,
    Action RestoreHooks,
    Action RestoreTrackers,
    Exception? LostWrites
)
{
    /// <summary>Savepoints nest, and PostgreSQL takes a name for the newest that has it.</summary>
    public const string Name = "tandem";
}
