using Tandem.Migrations;
using static Tandem.Host.Widgets;

namespace Tandem.Host;

/// <summary>Lists the migrations and whether each has been applied.</summary>
[Component(
    "tandem.migrations",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.MaxInstances
)]
internal sealed class MigrationsPage : ConsolePage
{
    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync()
        {
            var migrations = await GetService<MigratorFactory>().RecentStatusAsync();
            var table = Table(
                ["Of", "Version", "Name", "State", "Applied"],
                Enumerable.Reverse(migrations),
                migration => $"{migration.Scope} {migration}",
                Cells
            );
            return $"""
                <section>{table}</section>
                <p><small>The command <code>migrate</code> applies, checks and rolls them back.</small></p>
                """;
        }

        private Markup[] Cells(MigrationStatus migration)
        {
            var isDone = migration.State is MigrationState.Applied or MigrationState.Skipped or MigrationState.Internal;
            DateTimeOffset? appliedAt = migration.AppliedAt is { } at
                ? DateTime.SpecifyKind(at, DateTimeKind.Utc)
                : null;
            return
            [
                Text(migration.Scope),
                Text(Numbers.Format(migration.Version)),
                $"{migration.Name} {If(migration.Reversible, Pill("reversible"))}",
                Pill(EnumNames.Of(migration.State), isDone ? Tone.Good : Tone.Warning),
                When(appliedAt),
            ];
        }
    }
}
