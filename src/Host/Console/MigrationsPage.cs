using Tandem.Migrations;
using static Tandem.Host.Widgets;

namespace Tandem.Host;

[Component(
    "tandem.migrations",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.Instances
)]
internal sealed class MigrationsPage : ConsolePage
{
    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync() =>
            $"""
            <section>{Table("Of|Version|Name|State|Applied", Enumerable.Reverse(await Get<Migrators>().RecentStatusAsync()), one => $"{one.Scope} {one}", one =>
            [
                $"{one.Scope}", $"{Numbers.Text(one.Version)}", $"{one.Name} {If(one.Reversible, Pill("reversible"))}",
                Pill(Words.Of(one.State), one.State is MigrationState.Applied or MigrationState.Skipped ? "good" : "warn"), When(one.AppliedAt is { } at ? DateTime.SpecifyKind(at, DateTimeKind.Utc) : null),
            ])}</section>
            <p><small>The command <code>migrate</code> applies, checks and rolls them back.</small></p>
            """;
    }
}
