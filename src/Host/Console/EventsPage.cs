using static Tandem.Host.Widgets;

namespace Tandem.Host;

[Component(
    "tandem.events",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.Instances
)]
internal sealed class EventsPage : ConsolePage
{
    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync()
        {
            await LogStore.SequenceAsync(Database.Shared);
            var newest = await EventStore.TailAsync(Database, $"*{State.Searched}*");
            var list =
                newest.Count == 0
                    ? Empty(
                        "None of the latest events matches.",
                        "POST",
                        "/api/events",
                        """{"name": "hello", "data": {"from": "curl"}}"""
                    )
                    : Table(
                        "When|Name|Data",
                        newest,
                        entry => Numbers.Text(entry.Id),
                        entry => [When(entry.OccurredAt), $"{entry.Name}", Code(entry.Data, 200)]
                    );
            return $"""<div class="bar">{SearchBox("Part of a name")}</div><section>{list}</section>""";
        }
    }
}
