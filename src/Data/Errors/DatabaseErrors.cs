using Npgsql;

namespace Tandem.Data;

/// <summary>Gives a database failure its code, from its SQLSTATE or type.</summary>
internal static class DatabaseErrors
{
    // The first two characters of a SQLSTATE are its class.
    private const string ConnectionException = "08";
    private const string DataException = "22";
    private const string IntegrityConstraintViolation = "23";
    private const string InvalidAuthorization = "28";
    private const string InsufficientResources = "53";
    private const string ProgramLimitExceeded = "54";
    private const string OperatorIntervention = "57"; // Such as a shutdown.
    private const string SystemError = "58"; // Such as an I/O error.

    private const string IdleInTransactionTimeout = "25P03";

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

    /// <summary>The SQLSTATE of the exception, or of the first of its causes that has one.</summary>
    public static string? SqlStateOf(Exception? exception) =>
        exception switch
        {
            null => null,
            PostgresException postgres => postgres.SqlState,
            _ => SqlStateOf(exception.InnerException),
        };

    /// <summary>Whether the database will never take the values that were sent, however often they are sent.</summary>
    public static bool IsUnstorableData(Exception exception) =>
        SqlStateOf(exception) is { } state && ClassOf(state) is DataException or ProgramLimitExceeded;

    private static ErrorCode ForSqlState(string state) =>
        state switch
        {
            PostgresErrorCodes.SerializationFailure or PostgresErrorCodes.DeadlockDetected =>
                ErrorCodes.TransactionConflict,
            PostgresErrorCodes.QueryCanceled or PostgresErrorCodes.LockNotAvailable => ErrorCodes.QueryTimeout,
            PostgresErrorCodes.InvalidCatalogName => ErrorCodes.DatabaseRefused,
            IdleInTransactionTimeout => ErrorCodes.DatabaseUnavailable,
            _ => ForClassOf(state),
        };

    private static ErrorCode ForClassOf(string state) =>
        ClassOf(state) switch
        {
            InvalidAuthorization => ErrorCodes.DatabaseRefused,
            ConnectionException or InsufficientResources or OperatorIntervention or SystemError =>
                ErrorCodes.DatabaseUnavailable,
            IntegrityConstraintViolation => ErrorCodes.ConstraintViolated,
            _ => ErrorCodes.QueryFailed,
        };

    private static ReadOnlySpan<char> ClassOf(string state) => state.AsSpan(0, Math.Min(state.Length, 2));
}
