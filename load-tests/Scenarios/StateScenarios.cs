namespace Tandem.LoadTests;

/// <summary>Increments and reads of documents, beside hand-written routes.</summary>
internal static class StateScenarios
{
    public const string TransactionBaselineName = "a hand-written transaction";

    private const string IncrementBody = """{"path":"count"}""";

    public static HttpScenario Spread { get; } =
        new()
        {
            Measure = "Increment over 10,000 keys",
            Unit = "requests/s",
            Ours = Workload.Of("POST", $"/api/state/{Site.RunId}.k%d/actions/increment", IncrementBody),
            BaselineName = TransactionBaselineName,
            Baseline = Workload.Of("POST", "/increment/k%d", IncrementBody),
            Goal = Goal.AtLeast(1),
            LargeScaleGoal = Goal.AtLeast(0.8),
            SetUp = SeedAsync,
            CountEffects = site => site.SumAsync(key => $"/api/state/{Site.RunId}.k{key}", reply => reply["count"]),
            FixedRate = 500,
            ExtraBaseline = ExternalBaselines.Pgbench,
        };

    public static HttpScenario Hot { get; } =
        new()
        {
            Measure = "Increment of one key",
            Unit = "requests/s",
            Ours = Workload.Of("POST", $"/api/state/{Site.RunId}.hot/actions/increment", IncrementBody),
            BaselineName = TransactionBaselineName,
            Baseline = Workload.Of("POST", "/increment/k0", IncrementBody),
            Goal = Goal.AtLeast(1),
            LargeScaleGoal = Goal.AtLeast(0.8),
            CountEffects = async site => (long)await site.GetAsync($"/api/state/{Site.RunId}.hot?path=count"),
        };

    public static HttpScenario Reads { get; } =
        new()
        {
            Measure = "Read of a document",
            Unit = "requests/s",
            Ours = Workload.Of("GET", $"/api/state/{Site.RunId}.k%d"),
            BaselineName = "a bare Dapper read",
            Baseline = Workload.Of("GET", "/read/k%d"),
            Goal = Goal.AtLeast(0.8),
            LargeScaleGoal = Goal.AtLeast(0.8),
            SetUp = SeedAsync,
        };

    /// <summary>Writes a document with a count of zero for each of the site's keys.</summary>
    public static Task SeedAsync(Site site) =>
        site.SeedAsync(key => new { state = new { key = $"{Site.RunId}.k{key}", value = new { count = 0 } } });
}
