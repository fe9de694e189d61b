namespace Tandem.Host;

/// <summary>The database for a command, readied as it is for serving.</summary>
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

    public static async Task<T> CommitAsync<T>(
        this IServiceProvider services,
        Func<UnitOfWork, Task<T>> write,
        CancellationToken cancellationToken
    )
    {
        await using var work = new UnitOfWork(
            (await services.OpenDatabaseAsync(cancellationToken)).Shared,
            services.GetRequiredService<Wakeups>(),
            WorkOwner.Creator
        );
        var result = await write(work);
        await work.CommitAsync();
        return result;
    }
}
