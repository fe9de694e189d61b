namespace Tandem.Host;

/// <summary>Gives a command the database, after connecting and migrating as a starting node does.</summary>
internal static class CommandDatabase
{
    public static async Task<Database> OpenDatabaseAsync(
        this IServiceProvider services,
        CancellationToken cancellationToken
    )
    {
        await services.GetRequiredService<TandemStartup>().PrepareDatabaseAsync(isServing: false, cancellationToken);
        return services.GetRequiredService<Database>();
    }

    /// <summary>Runs a write in a unit of work of its own, and commits it.</summary>
    public static async Task<T> CommitAsync<T>(
        this IServiceProvider services,
        Func<UnitOfWork, Task<T>> write,
        CancellationToken cancellationToken
    )
    {
        var database = await services.OpenDatabaseAsync(cancellationToken);
        var wakeups = services.GetRequiredService<Wakeups>();
        await using var work = new UnitOfWork(database.Shared, wakeups, WorkOwner.Creator);
        var result = await write(work);
        await work.CommitAsync();
        return result;
    }
}
