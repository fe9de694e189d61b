using static Tandem.Host.Widgets;

namespace Tandem.Host;

/// <summary>Shows one state document with its history, and restores a past version.</summary>
[Component(
    "tandem.document",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.MaxInstances
)]
internal sealed class DocumentPage(IState documents) : ConsolePage
{
    [Action]
    public async Task RestoreAsync(long version)
    {
        var restored = await documents.RestoreAsync(State.Subject, version);
        ShowSuccess($"Version {version} is back, as version {restored.Version}.");
    }

    internal sealed class View : ConsoleView
    {
        private const int HistoryPageSize = 10;

        protected override async Task<Markup> DrawAsync()
        {
            var key = State.Subject;
            var current = await StateStore.FindAsync(Database, key);
            var history = await StateStore.HistoryAsync(Database, key, State.Page with { Limit = HistoryPageSize });

            var value = current is null ? Markup.Of($"<p>There is no such document now.</p>") : Json(current.Value!);
            var versions = Table(
                ["Version", "Written", "Value", ""],
                history.Items,
                past => Numbers.Format(past.Version),
                past => Cells(past, current?.Version)
            );
            return $"""
                {Section(key, value)}
                {Section("History", $"{versions}{Pager(history.Next)}")}
                """;
        }

        private Markup[] Cells(PastState past, long? currentVersion)
        {
            var canRestore = past.Value is not null && past.Version != currentVersion;
            var question = $"Restore version {past.Version}?";
            return
            [
                Count(past.Version),
                When(past.UpdatedAt),
                past.Value is null ? Pill("deleted") : Code(past.Value),
                If(canRestore, Button("Restore", "restore", new { past.Version }, confirm: question)),
            ];
        }
    }
}
