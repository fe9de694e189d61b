namespace Tandem.Data;

/// <summary>Runs whole units of work.</summary>
public static class UnitOfWorkExtensions
{
    /// <summary>Runs a function in a transaction of its own and commits it. If that fails, it is rolled back, and perhaps run again.</summary>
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
    ) =>
        work.Owner.CommitsWith is not null
            ? throw new InvalidOperationException(
                $"This unit of work commits together with {work.Owner.CommitsWith}. Use BeginAsync in a job, and WithTransaction on a route."
            )
            : work.RetryAsync(options ?? new(), cancellationToken: cancellationToken, attempt: async () =>
            {
                await unit();
                await work.CommitAsync();
            });

    /// <summary>The attempt must commit by itself.</summary>
    internal static async Task RetryAsync(
        this UnitOfWork work,
        TransactionOptions options,
        Func<Task> attempt,
        CancellationToken cancellationToken
    )
    {
        for (var number = 1; ; number++)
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
                if (
                    number >= options.MaxAttempts
                    || DatabaseErrors.SqlStateOf(exception)
                        is not (
                            Npgsql.PostgresErrorCodes.SerializationFailure
                            or Npgsql.PostgresErrorCodes.DeadlockDetected
                        )
                )
                {
                    throw;
                }
            }

            // At random, so that those who collided do not meet again.
            await Task.Delay(Random.Shared.Next(2 << Math.Min(number, 8)), cancellationToken);
        }
    }
}
