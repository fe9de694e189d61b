using System.Data;
using Dapper;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>The session in the scratch database on which migrations are rehearsed, with its transaction.</summary>
internal sealed class Stage(ScratchDatabase scratch, NpgsqlConnection connection, CancellationToken cancellationToken)
{
    public ScratchDatabase Scratch => scratch;

    public NpgsqlConnection Connection => connection;

    public NpgsqlTransaction? Transaction { get; private set; }

    public Gaps Gaps { get; } = new();

    /// <summary>Whether the server has the real one's roles and extensions.</summary>
    public required bool IsOnRealServer { get; init; }

    public required IReadOnlySet<string> LargeTables { get; init; }

    public async Task BeginAsync() => Transaction ??= await connection.BeginTransactionAsync(cancellationToken);

    /// <summary>Ends the transaction, if there is one.</summary>
    public async Task EndAsync(bool commits)
    {
        if (Transaction is not { } transaction)
        {
            return;
        }

        // As SQL, since a callback may have ended the transaction, or begun another.
        Transaction = null;
        await using (transaction)
        {
            await connection.ExecuteAsync(commits ? "COMMIT" : "ROLLBACK");
        }
    }

    public Task ExecuteAsync(string sql) => SqlRunner.RunAsync(connection, sql, timeout: null, cancellationToken);

    /// <summary>Runs some work and returns its failure, if any. The transaction can then go on without that work.</summary>
    public async Task<Exception?> TryAsync(Func<Task> work)
    {
        var hasSavepoint = Transaction is not null;
        try
        {
            await ExecuteIfAsync(hasSavepoint, "SAVEPOINT tandem_rehearsal");
            await work();
            await ExecuteIfAsync(hasSavepoint, "RELEASE SAVEPOINT tandem_rehearsal");
            return null;
        }
        catch (Exception exception)
            when (connection.State == ConnectionState.Open && !cancellationToken.IsCancellationRequested)
        {
            await RecoverAsync(hasSavepoint);
            return exception;
        }
    }

    private Task ExecuteIfAsync(bool condition, string sql) => condition ? ExecuteAsync(sql) : Task.CompletedTask;

    private async Task RecoverAsync(bool hasSavepoint)
    {
        try
        {
            await ExecuteAsync(
                hasSavepoint ? "ROLLBACK TO SAVEPOINT tandem_rehearsal; RELEASE SAVEPOINT tandem_rehearsal" : "ROLLBACK"
            );
        }
        catch (PostgresException)
        {
            // The work has ended the transaction by itself.
            await EndAsync(commits: false);
            await BeginAsync();
        }
    }
}
