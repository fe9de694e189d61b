namespace Tandem.Tests;

public sealed class HttpApiTests
{
    // In the cases below, the part of a path before the first dot is one of these.
    private static readonly Dictionary<string, string[]> Places = new()
    {
        ["paths"] = ["paths"],
        ["enqueue"] = ["paths", "/api/jobs", "post"],
        ["list"] = ["paths", "/api/jobs", "get"],
        ["request"] = ["paths", "/api/jobs", "post", "requestBody", "content", "application/json", "schema"],
        ["schemas"] = ["components", "schemas"],
    };

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task The_routes_are_compatible_with_the_release(string version)
    {
        await using var node = await Node.StartAsync();
        var current = (await node.GetAsync("/openapi/v1.json")).AssertStatus(200).Json;

        var breaks = OpenApiComparison
            .FindBreaks(new Release(version).ReadJson("openapi.json"), current)
            .Except(File.ReadAllLines(Repository.PathOf("tests/Releases/Contracts/corrections.txt")))
            .ToList();

        Assert.True(breaks.Count == 0, $"These changes break clients of {version}:\n{string.Join('\n', breaks)}");
    }

    [Theory]
    [InlineData("paths./api/jobs", null, "POST /api/jobs was removed")]
    [InlineData("paths./api/jobs.get", null, "GET /api/jobs was removed")]
    [InlineData("list.parameters.0.name", "\"lane\"", "GET /api/jobs query queue was removed")]
    [InlineData("list.parameters.0.in", "\"header\"", "GET /api/jobs query queue was removed")]
    [InlineData("list.parameters.0.required", "true", "query queue became required")]
    [InlineData("list.parameters.0.schema.type", "\"integer\"", "query queue changed its type")]
    [InlineData("list.parameters.0.schema.enum", """["a"]""", "query queue accepts fewer values")]
    [InlineData("list.requestBody", """{"required": true}""", "GET /api/jobs body became required")]
    [InlineData("list.security", """[{"cookie": []}]""", "needs other credentials")]
    [InlineData("paths./health.get.security", """[{"bearer": []}]""", "GET /health needs other credentials")]
    [InlineData("enqueue.responses.200", null, "POST /api/jobs reply 200 was removed")]
    [InlineData("enqueue.responses.202.content", null, "reply 202 application/json was removed")]
    [InlineData("enqueue.requestBody", null, "body application/json was removed")]
    [InlineData("request.properties.queue", null, "body.queue was removed")]
    [InlineData("request.required", """["kind", "queue"]""", "body.queue became required")]
    [InlineData("request.properties.queue.type", "\"string\"", "body.queue changed its type")]
    [InlineData("request.properties.queue.maxLength", "10", "body.queue accepts fewer values")]
    [InlineData("request.properties.args.type", "\"object\"", "body.args changed its type")]
    [InlineData("request.properties.after.items.format", "\"int32\"", "body.after[] changed its format")]
    [InlineData("request.properties.retry.properties.strategy.enum", """["fixed"]""", "strategy lost an enum value")]
    [InlineData("schemas.RetryOverrides.properties.delay", null, "reply 200.job.retry.delay was removed")]
    [InlineData("schemas.JobInfo.properties.reason", null, "reply 200.items[].reason was removed")]
    [InlineData("schemas.JobInfo.properties.kind.type", """["null", "string"]""", "kind changed its type")]
    [InlineData("schemas.JobInfo.required", "[]", "reply 202.kind became optional")]
    [InlineData("schemas.JobState.enum", """["queued"]""", "state lost an enum value")]
    public void The_comparison_finds_a_break(string path, string? value, string expected)
    {
        var breaks = FindBreaksAfterSetting(path, value);

        Assert.Contains(breaks, found => found.Contains(expected, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("paths./api/new", """{"get": {}}""")]
    [InlineData("enqueue.responses.201", "{}")]
    [InlineData("enqueue.summary", "\"Other words\"")]
    [InlineData("list.parameters.6", """{"name": "new", "in": "query", "schema": {"type": "string"}}""")]
    [InlineData("request.properties.new", """{"type": "string"}""")]
    [InlineData("request.properties.kind.type", """["null", "string"]""")]
    [InlineData("request.required", null)]
    [InlineData("schemas.JobInfo.properties.new", """{"type": "string"}""")]
    [InlineData("schemas.JobInfo.required", """["kind", "queue", "id"]""")]
    [InlineData("schemas.JobState.enum.7", "\"suspended\"")]
    public void The_comparison_lets_an_addition_pass(string path, string? value)
    {
        Assert.Empty(FindBreaksAfterSetting(path, value));
    }

    // A null value removes the member, and an index appends to its array.
    private static IReadOnlyList<string> FindBreaksAfterSetting(string path, string? value)
    {
        var released = new Release("0.1.0").ReadJson("openapi.json");
        var changed = released.DeepClone();
        var parts = path.Split('.');
        var parent = changed;
        foreach (var step in Places[parts[0]].Concat(parts[1..^1]))
        {
            parent = parent is JsonArray && int.TryParse(step, out var index) ? parent[index]! : parent[step]!;
        }

        if (value is null)
        {
            Assert.True(parent.AsObject().Remove(parts[^1]));
        }
        else if (parent is JsonArray array)
        {
            array.Add(JsonNode.Parse(value));
        }
        else
        {
            parent[parts[^1]] = JsonNode.Parse(value);
        }

        return OpenApiComparison.FindBreaks(released, changed);
    }
}
