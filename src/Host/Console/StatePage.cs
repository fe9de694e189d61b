using static Tandem.Host.Widgets;

namespace Tandem.Host;

[Component(
    "tandem.state",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.Instances
)]
internal sealed class StatePage : ConsolePage
{
    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync()
        {
            var page = await StateStore.ListAsync(Database, State.Searched ?? "", ["*"], State.Page);
            var list =
                page.Items.Count == 0
                    ? Empty("No documents match.", "PUT", "/api/state/greeting", """{"text": "Hello"}""")
                    : Table(
                        "Key|Version|Changed",
                        page.Items,
                        document => document.Key,
                        document =>
                            [
                                $"""<a href="{Root}{PagePaths.Console}/document?key={Uri.EscapeDataString(document.Key)}">{document.Key}</a>""",
                                Count(document.Version),
                                When(document.UpdatedAt),
                            ]
                    );
            return $"""<div class="bar">{SearchBox("Keys that start with")}</div><section>{list}{Pager(page.Next)}</section>""";
        }
    }
}
