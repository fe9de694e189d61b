using static Tandem.Host.Widgets;

namespace Tandem.Host;

/// <summary>Lists state documents by the start of their keys.</summary>
[Component(
    "tandem.state",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.MaxInstances
)]
internal sealed class StatePage : ConsolePage
{
    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync()
        {
            var page = await StateStore.ListAsync(
                Database,
                State.SearchTerm ?? "",
                ["*"],
                withValues: false,
                State.Page
            );
            var searchBox = SearchBox("Keys that start with");
            return $"""<div class="bar">{searchBox}</div><section>{List(page.Items)}{Pager(page.Next)}</section>""";
        }

        private Markup List(IReadOnlyList<StateSummary> documents)
        {
            if (documents.Count == 0)
            {
                return EmptyList("No documents match.", "PUT", "/api/state/greeting", """{"text": "Hello"}""");
            }

            return Table(["Key", "Version", "Changed"], documents, document => document.Key, Cells);
        }

        private Markup[] Cells(StateSummary document) =>
            [
                Link($"{ConsoleUrl}/document?key={Uri.EscapeDataString(document.Key)}", Text(document.Key)),
                Count(document.Version),
                When(document.UpdatedAt),
            ];
    }
}
