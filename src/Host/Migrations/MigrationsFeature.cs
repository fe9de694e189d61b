using Tandem.Migrations;

namespace Tandem.Host;

/// <summary>Runs Hangfire's, Tandem's and the app's migrations.</summary>
internal static class MigrationsFeature
{
    public static void AddMigrations(this IServiceCollection services)
    {
        services.AddSingleton<MigratorFactory>();
        services.AddSingleton(_ => ReplacedRunnerParts.FindIn(services));
    }
}
