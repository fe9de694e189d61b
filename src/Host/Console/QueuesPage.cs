using static Tandem.Host.Widgets;

namespace Tandem.Host;

[Component(
    "tandem.queues",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.Instances
)]
internal sealed class QueuesPage(IJobs jobs, ISchedules schedules) : ConsolePage
{
    [Action]
    public Task PauseAsync(string name, bool paused) => jobs.SetQueuePausedAsync(name, paused);

    [Action]
    public async Task LimitAsync(
        string name,
        int? concurrency = null,
        int perKeyConcurrency = 1,
        int? rate = null,
        TimeSpan? per = null
    )
    {
        await jobs.SetQueueLimitsAsync(
            name,
            new()
            {
                Concurrency = concurrency,
                PerKeyConcurrency = perKeyConcurrency,
                RateLimit = rate is { } limit ? new(limit, per ?? TimeSpan.FromSeconds(1)) : null,
            }
        );
        Done($"The limits of {name} are saved.");
    }

    [Action]
    public Task PauseScheduleAsync(string id, bool paused) => schedules.SetPausedAsync(id, paused);

    [Action]
    public async Task RunAsync(string id) => Done($"Job {await schedules.RunAsync(id)} is queued.");

    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync()
        {
            string[] names =
            [
                .. (await QueueStore.NamesAsync(Database))
                    .Where(name => name.Contains(State.Searched ?? "", StringComparison.OrdinalIgnoreCase))
                    .Order(StringComparer.Ordinal)
                    .Take(100),
            ];
            var limits = (await QueueStore.SettingsAsync(Database, names)).ToDictionary(queue => queue.Name);
            var page = await ScheduleStore.ListAsync(Database, null, ["*"], State.Page);
            var now = await ScheduleStore.NowAsync(Database);
            var queues =
                names.Length == 0 && State.Searched is null
                    ? Empty("A queue appears with its first job.", "POST", "/api/jobs", """{"kind": "noop"}""")
                    : Table(
                        "Queue|Ready|Running|Wait|At once · per key · rate|",
                        await NodeStore.LoadAsync(Database.Shared, names),
                        queue => queue.Name,
                        queue => Cells(queue, limits[queue.Name])
                    );
            var planned =
                page.Items.Count == 0
                    ? Empty(
                        "There are no schedules.",
                        "PUT",
                        "/api/schedules/nightly",
                        """{"cron": "0 3 * * *", "job": {"kind": "noop"}}"""
                    )
                    : Table(
                        "Schedule|When|Job|Next runs|Last run|",
                        page.Items.Select(row => ScheduleView.Of(row, now)),
                        schedule => schedule.Id,
                        Cells
                    );
            return $"""<div class="bar">{SearchBox("Find a queue")}</div><section>{queues}</section>{Section("Schedules", $"{planned}{Pager(page.Next)}")}""";
        }

        private static Markup Field(string name, string label, int? value, string whenEmpty) =>
            $"""<input name="{name}" type="number" min="1" value="{(value is { } number ? Numbers.Text(number) : "")}" placeholder="{whenEmpty}" aria-label="{label}">""";

        private Markup[] Cells(QueueLoad queue, QueueRow limits) =>
            [
                $"""<a href="{Root}{PagePaths.Dashboard}/jobs/enqueued/{Uri.EscapeDataString(queue.Name)}">{queue.Name}</a> {If(queue.Paused, Pill("paused", "warn"))}""",
                $"{Count(queue.Ready)}{(queue.Ready == NodeStore.MostCounted ? "+" : "")}",
                Count(queue.Running),
                $"{Span(queue.Ready == 0 ? null : queue.WaitMs)}",
                $"""
                    <form class="inline" data-action="limit" data-params="{TandemJson.Write(new { queue.Name })}">
                    {Field("concurrency", "Concurrency", limits.Concurrency, "any")}{Field(
                        "perKeyConcurrency",
                        "Concurrency per key",
                        limits.PerKeyConcurrency,
                        "1"
                    )}{Field("rate", "Rate", limits.RateLimit, "any")}
                    per <input name="per" value="{Durations.Format(
                        limits.RatePeriod ?? TimeSpan.FromSeconds(1)
                    )}" aria-label="Period of the rate"><button>Save</button></form>
                    """,
                Button(queue.Paused ? "Resume" : "Pause", "pause", new { queue.Name, paused = !queue.Paused }),
            ];

        private Markup[] Cells(ScheduleView schedule) =>
            [
                $"{schedule.Id}",
                schedule.Every is { } every
                    ? Markup.Of($"every {Durations.Format(every)}")
                    : $"{Code(schedule.Cron)} {schedule.TimeZone}",
                $"{schedule.Job.Kind}",
                schedule.Paused
                    ? Pill("paused", "warn")
                    : $"{schedule.Next.Take(3).Select((next, index) => Markup.Of($"{(index == 0 ? "" : ", ")}{When(next)}"))}",
                schedule.LastJobId is { } job
                    ? Markup.Of(
                        $"""<a href="{Root}{PagePaths.Dashboard}/jobs/details/{job}">{When(schedule.LastRunAt)}</a>"""
                    )
                    : $"never",
                $"{Button("Run now", "run", new { schedule.Id })}{Button(schedule.Paused ? "Resume" : "Pause", "pauseSchedule", new { schedule.Id, paused = !schedule.Paused })}",
            ];
    }
}
