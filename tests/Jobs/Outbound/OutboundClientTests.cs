namespace Tandem.Tests;

public sealed class OutboundClientTests
{
    [Theory]
    [InlineData("127.0.0.1")]
    [InlineData("localhost")]
    [InlineData("2130706433")]
    public async Task Loopback_is_refused_however_it_is_spelled(string host)
    {
        await using var target = await TargetServer.StartAsync();
        var refusal = await Assert.ThrowsAsync<TandemException>(() =>
            SendAsync(new(), target.Url.Replace("127.0.0.1", host, StringComparison.Ordinal))
        );
        Assert.Equal(ErrorCodes.TargetNotAllowed, refusal.Code);
        Assert.Contains("Tandem:Outbound:Allow", refusal.Message);
        Assert.Empty(target.Requests);
    }

    [Fact]
    public async Task A_redirect_is_judged_like_the_first_request()
    {
        await using var inner = await TargetServer.StartAsync();
        await using var outer = await RedirectingAsync(302, inner.Url);
        var refusal = await Assert.ThrowsAsync<TandemException>(() =>
            SendAsync(
                new() { Allow = ["localhost"] },
                outer.Url.Replace("127.0.0.1", "localhost", StringComparison.Ordinal)
            )
        );
        Assert.Equal(ErrorCodes.TargetNotAllowed, refusal.Code);
        Assert.Single(outer.Requests);
        Assert.Empty(inner.Requests);
    }

    [Theory]
    [InlineData(302, "POST", "payload")]
    [InlineData(307, "POST", "payload")]
    [InlineData(303, "GET", "")]
    public async Task A_redirect_keeps_the_payload_and_leaves_credentials_behind(int status, string method, string body)
    {
        await using var inner = await TargetServer.StartAsync();
        await using var outer = await RedirectingAsync(status, inner.Url);
        await SendAsync(new() { Allow = ["127.0.0.1"] }, outer.Url);
        var arrived = Assert.Single(inner.Requests);
        Assert.Equal((method, body, "kept"), (arrived.Method, arrived.Body, arrived.Headers["X-Plain"]));
        Assert.Equal("secret", outer.Requests[0].Headers["X-Api-Key"]);
        Assert.DoesNotContain("X-Api-Key", arrived.Headers.Keys);
    }

    [Fact]
    public async Task A_redirect_loop_ends()
    {
        await using var target = await RedirectingAsync(307, "/again");
        Assert.Equal(
            ErrorCodes.TargetReplyUnusable,
            (
                await Assert.ThrowsAsync<TandemException>(() => SendAsync(new() { Allow = ["127.0.0.1"] }, target.Url))
            ).Code
        );
        Assert.Equal(6, target.Requests.Count);
    }

    [Fact]
    public async Task A_silent_target_times_out()
    {
        await using var target = await TargetServer.StartAsync();
        var failure = await Assert.ThrowsAsync<TandemException>(() =>
            SendAsync(
                new() { Allow = ["127.0.0.1"], Timeout = TimeSpan.FromMilliseconds(200) },
                target.HoldUrl + "?token=hunter2"
            )
        );
        Assert.Equal(ErrorCodes.Timeout, failure.Code);
        Assert.DoesNotContain("hunter2", failure.Message);
    }

    [Fact]
    public async Task A_reply_is_cut_at_the_cap()
    {
        await using var target = await TargetServer.StartAsync(
            (context, _) => context.Response.WriteAsync(new string('x', 100_000))
        );
        var response = await SendAsync(new() { Allow = ["127.0.0.1"], MaxResponseBytes = 5000 }, target.Url);
        Assert.Equal((5000, true), (response.Body.Length, response.IsTruncated));
    }

    private static Task<TargetServer> RedirectingAsync(int status, string location) =>
        TargetServer.StartAsync(
            (context, _) =>
            {
                context.Response.StatusCode = status;
                context.Response.Headers.Location = location;
                return Task.CompletedTask;
            }
        );

    private static async Task<OutboundResponse> SendAsync(OutboundSettings settings, string url)
    {
        using var services = new OfflineServices();
        using var client = new OutboundClient(settings, services.Get<Boundaries>(), TimeProvider.System);
        var headers = new Dictionary<string, string> { ["X-Api-Key"] = "secret", ["X-Plain"] = "kept" };
        return await client.SendAsync(
            OutboundRequest.From("POST", url, headers) with
            {
                Body = "payload"u8.ToArray(),
                FollowsRedirects = true,
            },
            CancellationToken.None
        );
    }
}
