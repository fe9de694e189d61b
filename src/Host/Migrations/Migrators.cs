using System.Reflection;
using Tandem.Migrations;

namespace Tandem.Host;

/// <summary>Makes migrators for the app's own migrations, or for those in other assemblies.</summary>
internal sealed class Migrators(
    Database database,
    MigrationSettings settings,
    IEnumerable<MigrationRegistration> registrations,
    IServiceScopeFactory scopes
)
{
    private Recent? _recent;

    /// <summary>For what asks often. It is at most ten seconds old.</summary>
    public async Task<List<MigrationStatus>> RecentStatusAsync()
    {
        if (_recent is null || Environment.TickCount64 - _recent.ReadAt > 10_000)
        {
            await using var scope = scopes.CreateAsyncScope();
            using var migrator = Create(scope.ServiceProvider);
            _recent = new(await migrator.StatusAsync(), Environment.TickCount64);
        }

        return _recent.Status;
    }

    public Migrator Create(IServiceProvider scope, string[]? assemblies = null) =>
        new(
            database,
            settings,
            assemblies is [_, ..]
                ? [.. assemblies.SelectMany(TypesIn)]
                : [.. registrations.Select(registration => registration.Type).Distinct()],
            scope
        );

    private static List<Type> TypesIn(string path)
    {
        try
        {
            return
                Assembly.LoadFrom(Path.GetFullPath(path)).GetTypes().Where(MigrationSet.Concerns).ToList()
                    is [_, ..] types
                ? types
                : throw FieldErrors.Single(
                    "--assembly",
                    $"{path} has no classes with FluentMigrator's [Migration] attribute."
                );
        }
        catch (Exception exception)
            when (exception
                    is IOException
                        or BadImageFormatException
                        or ReflectionTypeLoadException
                        or ArgumentException
            )
        {
            var cause = !File.Exists(path)
                ? "There is no such file. Give the .dll that the project builds."
                : ((exception as ReflectionTypeLoadException)?.LoaderExceptions[0] ?? exception).Message.Trim();
            throw FieldErrors.Single("--assembly", $"{path} cannot be loaded. {cause}");
        }
    }

    private sealed record Recent(List<MigrationStatus> Status, long ReadAt);
}
