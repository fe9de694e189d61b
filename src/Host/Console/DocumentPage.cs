using static Tandem.Host.Widgets;

namespace Tandem.Host;

[Component(
    "tandem.document",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.Instances
)]
internal sealed class DocumentPage(IState documents) : ConsolePage
{
    [Action]
    public async Task RestoreAsync(long version) =>
        Done(
            $"Version {version} is back, as version {(await documents.RestoreAsync(State.Subject, version)).Version}."
        );

    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync()
        {
            var current = await StateStore.FindAsync(Database, State.Subject);
            var history = await StateStore.HistoryAsync(Database, State.Subject, State.Page with { Limit = 10 });
            return $"""
                {Section(State.Subject, current is null ? Markup.Of($"<p>There is no such document now.</p>") : Json(current.Value!))}
                {Section("History", $"{Table("Version|Written|Value|", history.Items, past => Numbers.Text(past.Version), past =>
                [
                    Count(past.Version), When(past.UpdatedAt), past.Value is null ? Pill("deleted") : Code(past.Value),
                    If(past.Value is not null && past.Version != current?.Version, Button("Restore", "restore", new { past.Version }, $"Restore version {past.Version}?")),
                ])}{Pager(history.Next)}")}
                """;
        }
    }
}
