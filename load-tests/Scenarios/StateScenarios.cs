namespace Tandem.LoadTests;

/// <summary>Increments and reads of documents, beside hand-written routes.</summary>
internal static class StateScenarios
{
    public const string Transaction = "a hand-written transaction";

    private const string ByOne = """{"path":"count"}""";

    public static HttpScenario Spread { get; } =
        new(
            "Increment over 10,000 keys",
            "requests/s",
            Work.Of("POST", $"/api/state/{Site.Run}.k%d/actions/increment", ByOne),
            Transaction,
            Work.Of("POST", "/increment/k%d", ByOne),
            Goal.AtLeast(1)
        )
        {
            SetUp = SeedAsync,
            Count = site => site.SumAsync(key => $"/api/state/{Site.Run}.k{key}", document => document["count"]),
            FixedRate = 500,
            WhenLarger = Goal.AtLeast(0.8),
            FurtherPeer = Programs.Pgbench,
        };

    public static HttpScenario Hot { get; } =
        new(
            "Increment of one key",
            "requests/s",
            Work.Of("POST", $"/api/state/{Site.Run}.hot/actions/increment", ByOne),
            Transaction,
            Work.Of("POST", "/increment/k0", ByOne),
            Goal.AtLeast(1)
        )
        {
            Count = async site => (long)await site.GetAsync($"/api/state/{Site.Run}.hot?path=count"),
            WhenLarger = Goal.AtLeast(0.8),
        };

    public static HttpScenario Reads { get; } =
        new(
            "Read of a document",
            "requests/s",
            Work.Of("GET", $"/api/state/{Site.Run}.k%d"),
            "a bare Dapper read",
            Work.Of("GET", "/read/k%d"),
            Goal.AtLeast(0.8)
        )
        {
            SetUp = SeedAsync,
            WhenLarger = Goal.AtLeast(0.8),
        };

    public static Task SeedAsync(Site site) =>
        site.SeedAsync(key => new { state = new { key = $"{Site.Run}.k{key}", value = new { count = 0 } } });
}
