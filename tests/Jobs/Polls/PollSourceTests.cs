using CsCheck;

namespace Tandem.Tests;

public sealed class PollSourceTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private const string Document = """{"rates": [{"usd": 7, "a.b": 8}], "$": {"id": 9}, "Series (Daily)": 10}""";

    private readonly Node _node = shared.Node;

    [Theory]
    [InlineData("rates.0.usd", 7)]
    [InlineData("/rates/0/usd", 7)]
    [InlineData("#/rates/0/usd", 7)]
    [InlineData(" $.rates[0].usd ", 7)]
    [InlineData(".rates[0][\"usd\"]", 7)]
    [InlineData("$['rates'][0]['a.b']", 8)]
    [InlineData(".rates.[0].\"a.b\"", 8)]
    [InlineData("$.id", 9)]
    [InlineData("Series (Daily)", 10)]
    public void The_usual_spellings_of_a_path_find_the_value(string select, int expected)
    {
        Assert.Null(Selection.FindError(select));
        Assert.True(Selection.TryGet(select, JsonNode.Parse(Document), out var value));
        Assert.Equal(expected, (int)value!);
    }

    [Theory]
    [InlineData("$..usd")]
    [InlineData("$.rates[*].usd")]
    [InlineData("rates.*")]
    [InlineData("$.rates[?(@.usd > 1)]")]
    [InlineData("rates[-1]")]
    [InlineData("rates[0:2]")]
    [InlineData(".rates | length")]
    [InlineData("$.rates.length()")]
    public async Task Any_other_is_refused_when_the_poll_is_defined(string select)
    {
        var reply = await _node.PutAsync(
            "/api/polls/refused",
            new { interval = "1h", http = new { url = _node.Url, select } }
        );
        Assert.Contains("one value", reply.AssertStatus(400).Text);
    }

    [Fact]
    public void A_path_in_brackets_finds_any_names_and_no_text_makes_the_parser_throw()
    {
        Gen.String[Gen.Char["ab.[]$*/~ 0"], 0, 6]
            .Array[1, 3]
            .ForAll(names =>
            {
                var document = DocumentPath.Parse(DocumentPath.PointerOf(names)).Set(null, 1);
                Assert.True(
                    Selection.TryGet("$" + string.Concat(names.Select(name => $"['{name}']")), document, out _)
                );
                Assert.False(Selection.TryGet(string.Join('.', names) + ".none", document, out _));
            });
    }

    [Fact]
    public async Task An_empty_reply_keeps_the_value_and_another_order_of_members_is_no_change()
    {
        string[] replies = ["""{"a": 1, "b": {"c": 2, "d": 3}}""", """{"b": {"d": 3, "c": 2}, "a": 1}""", " \n", ""];
        await using var source = await TargetServer.StartAsync(
            (context, number) =>
            {
                context.Response.StatusCode = number >= 4 ? 204 : 200;
                return number >= 4 ? Task.CompletedTask : context.Response.WriteAsync(replies[number - 1]);
            }
        );
        var http = new { url = source.Url, body = new { query = "{ rates }" } };
        await _node.PutAsync(
            "/api/polls/kept",
            new
            {
                interval = "1h",
                enabled = false,
                http,
                @event = "kept:changed",
                retry = new { maxAttempts = 1 },
            }
        );

        for (var run = 0; run < replies.Length; run++)
        {
            await _node.PostAsync("/api/polls/kept/run");
        }

        var read = await Eventually(() => _node.GetAsync("/poll/kept"), reply => reply.Header("Poll-Stale") == "true");
        Assert.Equal("""{"a":1,"b":{"c":2,"d":3}}""", read.Text);
        Assert.Equal("POLL003", (await _node.GetAsync("/api/polls/kept"))["lastError.code"]);
        Assert.Single((await _node.GetAsync("/api/events?name=kept:changed")).Items);
        var request = source.Requests[0];
        Assert.Equal(("POST", """{"query":"{ rates }"}"""), (request.Method, request.Body));
        Assert.StartsWith("application/json", request.Headers["Accept"]);
    }

    [Fact]
    public void The_hash_that_an_earlier_release_stored_still_counts_as_the_same_value()
    {
        const string Json = """{"b":1,"a":2}""";
        Assert.Equal(Hashes.ShortSha256(Json), PollValues.NextHash(Json, Hashes.ShortSha256(Json)));
    }
}
