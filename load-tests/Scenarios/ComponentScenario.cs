namespace Tandem.LoadTests;

/// <summary>
/// A component's action. A remote server needs a component like <see cref="Counter"/>, as the sample has.
/// </summary>
internal static class ComponentScenario
{
    public static HttpScenario Actions { get; } =
        new()
        {
            Measure = "Action over 10,000 instances",
            Unit = "requests/s",
            Ours = Workload.Of(
                "POST",
                $"/api/components/counter:{Site.RunId}.k%d/actions/increment",
                """{"params":{"amount":1}}"""
            ),
            BaselineName = StateScenarios.TransactionBaselineName,
            Baseline = Workload.Of("POST", "/increment/k%d", "{}"),
            Goal = Goal.AtLeast(0.9),
            SetUp = site => site.SeedAsync(CreateSeedOperation),
            CountEffects = SumCountersAsync,
            FixedRate = 250,
        };

    private static string InstanceName(int key) => $"counter:{Site.RunId}.k{key}";

    // Adding zero creates the instance and leaves its count alone.
    private static object CreateSeedOperation(int key)
    {
        var action = new
        {
            component = InstanceName(key),
            name = "increment",
            @params = new { amount = 0 },
        };
        return new { action };
    }

    private static Task<long> SumCountersAsync(Site site) =>
        site.SumAsync(key => $"/api/components/{InstanceName(key)}", reply => reply["state"]!["count"]);
}
