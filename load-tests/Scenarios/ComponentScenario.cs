namespace Tandem.LoadTests;

/// <summary>A component's action. Another server needs a <c>counter</c> like this one, as the sample has.</summary>
internal static class ComponentScenario
{
    public static HttpScenario Actions { get; } =
        new(
            "Action over 10,000 instances",
            "requests/s",
            Work.Of("POST", $"/api/components/counter:{Site.Run}.k%d/actions/increment", """{"params":{"amount":1}}"""),
            StateScenarios.Transaction,
            Work.Of("POST", "/increment/k%d", "{}"),
            Goal.AtLeast(0.9)
        )
        {
            SetUp = site =>
                site.SeedAsync(key => new
                {
                    action = new
                    {
                        component = $"counter:{Site.Run}.k{key}",
                        name = "increment",
                        @params = new { amount = 0 },
                    },
                }),
            Count = site =>
                site.SumAsync(key => $"/api/components/counter:{Site.Run}.k{key}", reply => reply["state"]!["count"]),
            FixedRate = 250,
        };
}
