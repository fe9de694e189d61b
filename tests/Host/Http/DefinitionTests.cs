namespace Tandem.Tests;

/// <summary>What all kinds of definitions have in common.</summary>
public sealed class DefinitionTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private const string Hook =
        """{"kind": "http", "args": {"url": "http://127.0.0.1:1/", "headers": {"Authorization": "Bearer opensesame"}}}""";

    // Each has the digit 7 where an edit can put another.
    private static readonly Dictionary<string, string> Bodies = new()
    {
        ["schedules"] = $$"""{"every": "7h", "job": {{Hook}}}""",
        ["subscriptions"] = $$"""{"events": "order:7", "job": {{Hook}}}""",
        ["state-rules"] = """{"history": 7}""",
        ["queues"] = """{"concurrency": 7}""",
        ["polls"] =
            """{"interval": "7h", "http": {"url": "URL/health/live", "headers": {"Authorization": "Bearer opensesame"}}}""",
    };

    private readonly Node _node = shared.Node;

    public static TheoryData<string> Kinds { get; } = [.. Bodies.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Of_two_editors_with_the_same_tag_only_one_succeeds(string kind)
    {
        var path = $"/api/{kind}/edited";
        var created = await _node.PutAsync(path, BodyOf(kind), "If-None-Match: *");
        created.AssertSuccess();
        (await _node.PutAsync(path, BodyOf(kind), "If-None-Match: *")).AssertProblem(412, "STATE001");
        var tag = (await _node.GetAsync(path)).Header("ETag");
        Assert.Equal(created.Header("ETag"), tag);
        Assert.Equal(tag, (await _node.PutAsync(path, BodyOf(kind))).Header("ETag"));

        var edits = await Task.WhenAll(
            Enumerable.Range(2, 4).Select(digit => _node.PutAsync(path, BodyOf(kind, digit), $"If-Match: {tag}"))
        );

        Assert.Equal([200, 412, 412, 412], edits.Select(edit => edit.Status).Order());
        if (kind != "queues")
        {
            (await _node.DeleteAsync(path, $"If-Match: {tag}")).AssertStatus(412);
            (
                await _node.DeleteAsync(path, $"If-Match: {edits.Single(edit => edit.Status == 200).Header("ETag")}")
            ).AssertStatus(204);
            (await _node.PutAsync(path, BodyOf(kind), "If-Match: *")).AssertStatus(412);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task What_was_read_can_be_sent_back_and_changes_nothing(string kind)
    {
        var path = $"/api/{kind}/returned";
        await _node.PutAsync(path, BodyOf(kind));
        var read = await _node.GetAsync(path);

        var saved = (await _node.PutAsync(path, read.Text)).AssertStatus(200);

        Assert.Equal(kind == "polls" ? read["http"] : read.Text, kind == "polls" ? saved["http"] : saved.Text);
        Assert.DoesNotContain("opensesame", saved.Text);
        (await _node.PutAsync($"{path}-copy", read.Text)).AssertStatus(400);
    }

    [Theory]
    [InlineData("schedules", "pause", "paused", "true")]
    [InlineData("queues", "pause", "paused", "true")]
    [InlineData("polls", "disable", "enabled", "false")]
    public async Task A_redeploy_keeps_an_operators_pause_unless_it_says_otherwise(
        string kind,
        string verb,
        string member,
        string paused
    )
    {
        var path = $"/api/{kind}/paused";
        await _node.PutAsync(path, BodyOf(kind));
        await _node.PostAsync($"{path}/{verb}");
        await _node.PutAsync(path, (await _node.GetAsync(path)).Text);

        Assert.Equal(paused, (await _node.PutAsync(path, BodyOf(kind, digit: 8)))[member]);

        var resumed = JsonNode.Parse(BodyOf(kind))!;
        resumed[member] = paused != "true";
        Assert.NotEqual(paused, (await _node.PutAsync(path, resumed))[member]);
    }

    [Fact]
    public async Task A_subscription_to_a_topic_of_the_stream_gets_a_warning()
    {
        var reply = await _node.PutAsync(
            "/api/subscriptions/topic",
            """{"events": "state:*", "job": {"kind": "noop"}}"""
        );
        Assert.Contains("only published events", reply["warnings.0"]);
    }

    private string BodyOf(string kind, int digit = 7) =>
        Bodies[kind]
            .Replace("7h", $"{digit}h", StringComparison.Ordinal)
            .Replace(":7", $":{digit}", StringComparison.Ordinal)
            .Replace(" 7}", $" {digit}}}", StringComparison.Ordinal)
            .Replace("URL", _node.Url, StringComparison.Ordinal);
}
