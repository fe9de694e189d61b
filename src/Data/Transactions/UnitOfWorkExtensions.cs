using Npgsql;

namespace Tandem.Data;

/// <summary>Runs whole units of work.</summary>
public static class UnitOfWorkExtensions
{
    // The longest pause between attempts doubles this many times, to about half a second.
    private const int MaxBackoffDoublings = 8;

    /// <summary>
    /// Runs a function in a transaction of its own and commits it. If that fails, it is rolled back, and perhaps run
    /// again.
    /// </summary>
    public static async Task<T> RunAsync<T>(
        this UnitOfWork work,
        Func<Task<T>> unit,
        TransactionOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var result = default(T)!;
        await work.RunAsync(
            async () =>
            {
                result = await unit();
            },
            options,
            cancellationToken
        );
        return result;
    }

    /// <summary>The same for a function without a result.</summary>
    public static Task RunAsync(
        this UnitOfWork work,
        Func<Task> unit,
        TransactionOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        if (work.Owner.CommitsWith is not null)
        {
            throw new InvalidOperationException(
                $"This unit of work commits together with {work.Owner.CommitsWith}. "
                    + "Use BeginAsync in a job, and WithTransaction on a route."
            );
        }

        return work.RetryAsync(options ?? new TransactionOptions(), RunAndCommitAsync, cancellationToken);

        async Task RunAndCommitAsync()
        {
            await unit();
            await work.CommitAsync();
        }
    }

    /// <summary>
    /// Runs an attempt in a new transaction, and again after a conflict with another. The attempt must commit by
    /// itself.
    /// </summary>
    internal static async Task RetryAsync(
        this UnitOfWork work,
        TransactionOptions options,
        Func<Task> attempt,
        CancellationToken cancellationToken
    )
    {
        for (var attemptNumber = 1; ; attemptNumber++)
        {
            await work.BeginAsync(options.Isolation, cancellationToken);
            try
            {
                await attempt();
                return;
            }
            catch (Exception exception)
            {
                await work.RollbackAsync();
                if (attemptNumber >= options.MaxAttempts || !IsTransactionConflict(exception))
                {
                    throw;
                }
            }

            // The pause is random, so that the transactions that collided do not meet again.
            var maxDelayMs = 2 << Math.Min(attemptNumber, MaxBackoffDoublings);
            await Task.Delay(Random.Shared.Next(maxDelayMs), cancellationToken);
        }
    }

    private static bool IsTransactionConflict(Exception exception) =>
        DatabaseErrors.SqlStateOf(exception)
            is PostgresErrorCodes.SerializationFailure
                or PostgresErrorCodes.DeadlockDetected;
}
