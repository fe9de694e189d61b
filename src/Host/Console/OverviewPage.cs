using static Tandem.Host.Widgets;

namespace Tandem.Host;

/// <summary>Shows this node's health, the cluster's recent activity and its nodes.</summary>
[Component(
    "tandem.overview",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.MaxInstances
)]
internal sealed class OverviewPage : ConsolePage
{
    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync()
        {
            var health = await GetService<HealthCheck>().RunAsync(inDetail: true);
            var samples = await NodeStore.ReadActivityAsync(Database);
            var nodes = await NodeReporter.ReadAllAsync(Database, GetService<NodeReporter>());

            string[] headings = ["Node", "Roles", "Workers", "Version", "Started"];
            var nodeTable = Table(headings, nodes, node => node.Key, node => Cells(node.Key, node.Value));
            return $"""
                {Tiles(health)}
                {Charts(samples)}
                {Section("Nodes", nodeTable)}
                """;
        }

        private static Markup Tiles(Health health)
        {
            var tone = health.Status switch
            {
                HealthStatus.Healthy => Tone.Good,
                HealthStatus.Degraded => Tone.Warning,
                _ => Tone.Bad,
            };
            return $"""
                <div class="tiles">
                {Tile("This node", Pill(EnumNames.Of(health.Status), tone))}
                {Tile("Database", Text(FormatNumber(health.Database!.LatencyMs, " ms")))}
                {Tile("Connections", $"{Count(health.Pool!.Used)} of {Count(health.Pool.Max)}")}
                {Tile("Workers", Count(health.Workers?.Threads ?? 0))}
                {Tile("Queue wait", Text(FormatDuration(health.QueueAgeMs)))}
                {Tile("Poll lateness", Text(FormatDuration(health.PollLatenessMs)))}
                </div>
                """;
        }

        private static Markup Charts(IReadOnlyList<ActivitySample> samples)
        {
            const string since = "30 min ago";
            var requests = samples.SelectArray(sample => PerSecond(sample.Requests));
            var jobAttempts = samples.SelectArray(sample => PerSecond(sample.Jobs));
            var waits = samples.SelectArray(sample => sample.WaitMs);
            var errorRates = samples.SelectArray(ErrorPercentage);
            return $"""
                <div class="charts">
                {Chart("Requests", since, requests, value => FormatNumber(value, "/s"))}
                {Chart("Job attempts", since, jobAttempts, value => FormatNumber(value, "/s"))}
                {Chart("Queue wait", since, waits, value => FormatDuration(value))}
                {Chart("Error rate", since, errorRates, value => FormatNumber(value, "%"))}
                </div>
                """;
        }

        private static double PerSecond(long count) => (double)count / NodeStore.SecondsPerSample;

        private static double ErrorPercentage(ActivitySample sample) =>
            100.0 * sample.Failures / Math.Max(1, sample.Requests + sample.Jobs);

        private Markup[] Cells(string nodeId, NodeReport report) =>
            [Code(nodeId), Text(report.Roles), Count(report.Workers), Text(report.Version), When(report.StartedAt)];
    }
}
