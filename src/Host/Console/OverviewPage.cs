using static Tandem.Host.Widgets;

namespace Tandem.Host;

[Component(
    "tandem.overview",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.Instances
)]
internal sealed class OverviewPage : ConsolePage
{
    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync()
        {
            var health = await Get<HealthCheck>().RunAsync(inDetail: true);
            var samples = await NodeStore.ActivityAsync(Database);
            var nodes = await NodeReporter.ReadAllAsync(Database, Get<NodeReporter>());
            return $"""
                <div class="tiles">
                {Tile("This node", Pill(Words.Of(health.Status), health.Status switch { HealthStatus.Healthy => "good", HealthStatus.Degraded => "warn", _ => "bad" }))}
                {Tile("Database", $"{Figure(health.Database!.LatencyMs, " ms")}")}
                {Tile("Connections", $"{Count(health.Pool!.Used)} of {Count(health.Pool.Max)}")}
                {Tile("Workers", Count(health.Workers?.Threads ?? 0))}
                {Tile("Queue wait", $"{Span(health.QueueAgeMs)}")}
                {Tile("Poll lateness", $"{Span(health.PollLatenessMs)}")}
                </div>
                <div class="charts">
                {Of("Requests", sample => (double)sample.Requests / NodeStore.SecondsPerSample, value => Figure(value, "/s"))}
                {Of("Job attempts", sample => (double)sample.Jobs / NodeStore.SecondsPerSample, value => Figure(value, "/s"))}
                {Of("Queue wait", sample => sample.WaitMs, value => Span(value))}
                {Of("Error rate", sample => 100.0 * sample.Failures / Math.Max(1, sample.Requests + sample.Jobs), value => Figure(value, "%"))}
                </div>
                {Section("Nodes", Table("Node|Roles|Workers|Version|Started", nodes, node => node.Key, node =>
                    [Code(node.Key), $"{node.Value.Roles}", Count(node.Value.Workers), $"{node.Value.Version}", When(node.Value.StartedAt)]))}
                """;

            Markup Of(string title, Func<ActivitySample, double> read, Func<double, string> format) =>
                Chart(title, "30 min ago", samples.SelectArray(read), format);
        }
    }
}
