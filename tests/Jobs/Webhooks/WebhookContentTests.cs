using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Tandem.Tests;

public sealed class WebhookContentTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private const string Secret = "whsec_MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3ODlhYmNkZWY=";
    private const string Form = "application/x-www-form-urlencoded";

    private readonly Node _node = shared.Node;

    [Theory]
    [InlineData(null, """ "{\"a\": 1}" """, """{"a": 1}""")]
    [InlineData(null, """ "{oops" """, "\"{oops\"")]
    [InlineData("application/vnd.api+json", """ "42" """, "\"42\"")]
    [InlineData("application/x-ndjson", """ "{}\n[]\n" """, "{}\n[]\n")]
    [InlineData("application/x-ndjson", """[{"a": 1}, {"b": 2}]""", "{\"a\":1}\n{\"b\":2}\n")]
    [InlineData(
        Form,
        """{"to": "a b&ü", "n": [1, 2], "card": {"ok": true}}""",
        "to=a+b%26%C3%BC&n=1&n=2&card%5Bok%5D=true"
    )]
    [InlineData("text/xml", """ "<a/>" """, "<a/>")]
    public async Task The_body_is_what_its_content_type_says_and_those_bytes_are_signed(
        string? contentType,
        string body,
        string expected
    )
    {
        await using var target = await TargetServer.StartAsync();
        var headers = contentType is null ? null : new Dictionary<string, string> { ["content-type"] = contentType };

        await RunAsync(
            "succeeded",
            new
            {
                url = target.Url,
                headers,
                body = JsonNode.Parse(body),
                secret = Secret,
            }
        );

        var received = Assert.Single(target.Requests);
        Assert.Equal(expected, received.Body);
        var sentAt = DateTimeOffset.FromUnixTimeSeconds(
            long.Parse(received.Headers["webhook-timestamp"], CultureInfo.InvariantCulture)
        );
        var signature = new StandardWebhooks.StandardWebhook(Secret).Sign(
            received.Headers["webhook-id"],
            sentAt,
            expected
        );
        Assert.Equal(signature, received.Headers["webhook-signature"]);
    }

    [Fact]
    public async Task BodyText_goes_out_exactly_and_not_beside_a_body()
    {
        await using var target = await TargetServer.StartAsync();
        await RunAsync("succeeded", new { url = target.Url, bodyText = " \"a\"\r\n" });
        Assert.Equal(
            (" \"a\"\r\n", "text/plain; charset=utf-8"),
            (target.Requests[0].Body, target.Requests[0].Headers["Content-Type"])
        );

        var both = await _node.PostAsync(
            "/api/jobs",
            new
            {
                kind = "http",
                args = new
                {
                    url = target.Url,
                    body = 1,
                    bodyText = "",
                },
            }
        );
        Assert.Contains("not both", both.AssertStatus(400).Text);
    }

    [Fact]
    public void A_charset_and_a_multipart_form_are_followed()
    {
        Assert.Equal([0xE4], RequestContent.From(null, "ä", "text/plain; charset=ISO-8859-1")!.Bytes);
        Assert.Throws<FormatException>(() => RequestContent.From(null, "€", "text/plain; charset=ISO-8859-1"));

        Assert.NotNull(
            RequestContent.FindError(JsonElement.Parse("[1]"), null, new() { ["content-type"] = "multipart/form-data" })
        );

        var multipart = RequestContent.From(JsonElement.Parse("""{"a": "1"}"""), null, "multipart/form-data")!;
        var boundary = multipart.ContentType.Split("boundary=")[1];
        Assert.Equal(
            $"--{boundary}\r\nContent-Disposition: form-data; name=\"a\"\r\n\r\n1\r\n--{boundary}--\r\n",
            Encoding.UTF8.GetString(multipart.Bytes)
        );
    }

    [Theory]
    [InlineData("POST", 301, null, "failed")]
    [InlineData("POST", 302, null, "failed")]
    [InlineData("DELETE", 303, null, "failed")]
    [InlineData("POST", 303, true, "succeeded")]
    [InlineData("GET", 302, null, "succeeded")]
    [InlineData("POST", 307, null, "succeeded")]
    [InlineData("POST", 307, false, "failed")]
    public async Task A_redirect_is_followed_only_if_nothing_is_lost_and_takes_no_signature_elsewhere(
        string method,
        int status,
        bool? followRedirects,
        string state
    )
    {
        await using var other = await TargetServer.StartAsync();
        await using var target = await TargetServer.StartAsync(
            (context, _) =>
            {
                context.Response.StatusCode = status;
                context.Response.Headers.Location = $"{other.Url}/login?next=private";
                return Task.CompletedTask;
            }
        );
        var headers = new Dictionary<string, string> { ["Stripe-Signature"] = "t=1" };

        var job = await RunAsync(
            state,
            new
            {
                url = target.Url,
                method,
                headers,
                followRedirects,
                secret = Secret,
            }
        );

        Assert.Single(target.Requests);
        Assert.Equal(state == "succeeded" ? 1 : 0, other.Requests.Count);
        Assert.DoesNotContain(other.Requests.SelectMany(request => request.Headers.Keys), name =>
            name.EndsWith("ignature", StringComparison.Ordinal)
        );
        Assert.Equal(
            state == "failed",
            job.Text.Contains($"{other.Url}/login, and not delivered", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_failure_quotes_the_reply_without_secrets_and_the_quote_does_not_split_its_pattern()
    {
        await using var target = await TargetServer.StartAsync(
            (context, number) =>
            {
                context.Response.StatusCode = 422;
                return context.Response.WriteAsync(
                    number == 1 ? """{"error": "no such sku for opensesame", "password": "hunter2"}""" : "Bad address"
                );
            }
        );
        var args = new { url = $"{target.Url}/quoted", headers = new { Authorization = "Bearer opensesame" } };

        var job = await RunAsync("failed", args);
        await RunAsync("failed", args);

        Assert.Contains("no such sku", job["attempts.0.error.message"]);
        Assert.DoesNotMatch("hunter2|opensesame", job.Text);
        await _node.WaitForErrorPatternsAsync(patterns =>
            patterns.Any(pattern =>
                pattern!.ToJsonString().Contains("/quoted", StringComparison.Ordinal) && (int)pattern["count"]! == 2
            )
        );
    }

    [Theory]
    [InlineData(200, "succeeded")]
    [InlineData(422, "failed")]
    public async Task Secrets_that_a_target_echoes_are_masked(int status, string state)
    {
        const string SigningSecret = "MDEyMzQ1Njc4OWFiY2RlZmdoaWo=";
        await using var target = await TargetServer.StartAsync(
            (context, _) =>
            {
                context.Response.StatusCode = status;
                return context.Response.WriteAsync($"Saw opensesame and hunter2222 and {SigningSecret}");
            }
        );
        var headers = new { Authorization = "Bearer opensesame" };
        var body = new { users = new[] { new { password = "hunter2222" } } };

        var job = await RunAsync(
            state,
            new
            {
                url = target.Url,
                headers,
                body,
                secret = SigningSecret,
            }
        );

        Assert.Contains("Saw [redacted] and [redacted] and [redacted]", job.Text);
    }

    private async Task<ApiResponse> RunAsync(string state, object args) =>
        await _node.WaitForJobAsync(state, await _node.EnqueueAsync(new { kind = "http", args }));
}
