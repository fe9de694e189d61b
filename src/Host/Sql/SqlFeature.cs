namespace Tandem.Host;

/// <summary>The node's connections, to the configured database or else to the private cluster.</summary>
internal static class SqlFeature
{
    public static void AddSql(this IServiceCollection services) => services.AddSingleton(CreateDatabase);

    private static Database CreateDatabase(IServiceProvider services)
    {
        // Resolved first, so that it is disposed after the pools.
        var cluster = services.GetRequiredService<PrivateCluster>();

        var connectionStrings = SecretFiles.Resolve(services.GetRequiredService<IConfiguration>(), "ConnectionStrings");
        var configured = connectionStrings["Postgres"];
        return new Database(() => string.IsNullOrWhiteSpace(configured) ? cluster.Start() : configured);
    }
}
