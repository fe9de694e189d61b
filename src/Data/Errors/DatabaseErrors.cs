using Npgsql;

namespace Tandem.Data;

/// <summary>Gives a database failure its code, from its SQLSTATE or type.</summary>
internal static class DatabaseErrors
{
    public static ErrorCode CodeOf(NpgsqlException exception) =>
        exception switch
        {
            PostgresException postgres => ForSqlState(postgres.SqlState),

            // Npgsql reports a refused connection, a broken one, a command timeout and an exhausted pool as transient.
            { IsTransient: true } => ErrorCodes.DatabaseUnavailable,
            _ => ErrorCodes.DatabaseRefused,
        };

    public static bool IsTransient(Exception exception) =>
        exception is NpgsqlException failure && CodeOf(failure).Recoverable;

    public static string? SqlStateOf(Exception? exception) =>
        exception switch
        {
            null => null,
            PostgresException postgres => postgres.SqlState,
            _ => SqlStateOf(exception.InnerException),
        };

    private static ErrorCode ForSqlState(string state) =>
        state switch
        {
            PostgresErrorCodes.SerializationFailure or PostgresErrorCodes.DeadlockDetected =>
                ErrorCodes.TransactionConflict,
            PostgresErrorCodes.QueryCanceled or PostgresErrorCodes.LockNotAvailable => ErrorCodes.QueryTimeout,
            PostgresErrorCodes.InvalidCatalogName or ['2', '8', ..] => ErrorCodes.DatabaseRefused,

            // Connection failures, exhausted resources, shutdowns, I/O errors, and a session ended for idling in a transaction.
            ['0', '8', ..] or ['5', '3' or '7' or '8', ..] or "25P03" => ErrorCodes.DatabaseUnavailable,
            ['2', '3', ..] => ErrorCodes.ConstraintViolated,
            _ => ErrorCodes.QueryFailed,
        };
}
