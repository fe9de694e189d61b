using System.Security.Cryptography;
using System.Text;

namespace Tandem.Tests;

public sealed class HttpJobTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Theory]
    [InlineData(408, 2)]
    [InlineData(429, 2)]
    [InlineData(500, 2)]
    [InlineData(503, 2)]
    [InlineData(400, 1)]
    [InlineData(404, 1)]
    public async Task Only_passing_failures_are_retried(int status, int requests)
    {
        await using var target = await TargetServer.StartAsync(_ => status);
        await _node.WaitForJobAsync(
            "failed",
            await _node.EnqueueAsync(
                new
                {
                    kind = "http",
                    args = new { url = target.Url },
                    retry = new { strategy = "immediate", maxAttempts = 2 },
                }
            )
        );
        Assert.Equal(requests, target.Requests.Count);
    }

    [Fact]
    public async Task A_timeout_is_retried()
    {
        await using var target = await TargetServer.StartAsync();
        var job = await _node.WaitForJobAsync(
            "failed",
            await _node.EnqueueAsync(
                new
                {
                    kind = "http",
                    args = new { url = target.HoldUrl },
                    timeout = "300ms",
                    retry = new { strategy = "immediate", maxAttempts = 2 },
                }
            )
        );
        Assert.Equal(2, job.Attempts("error.code").Count(code => code is "SYS003" or "QUEUE003"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Retry_after_is_honoured_in_both_forms(bool asDate)
    {
        await using var target = await TargetServer.StartAsync(
            (context, _) =>
            {
                context.Response.StatusCode = 429;
                context.Response.Headers.RetryAfter = asDate ? DateTimeOffset.UtcNow.AddHours(2).ToString("R") : "7200";
                return Task.CompletedTask;
            }
        );
        var id = await _node.EnqueueAsync(
            new
            {
                kind = "http",
                args = new { url = target.Url },
                retry = new { delay = "1ms", maxDelay = "1s" },
            }
        );
        var job = await _node.WaitForJobAsync("scheduled", id);
        Assert.InRange(
            job.Time("runAt") - job.Time("attempts.0.finishedAt"),
            TimeSpan.FromMinutes(119),
            TimeSpan.FromMinutes(121)
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Requests_are_signed_and_keep_their_id_while_credentials_stay_sealed(bool secretInSettings)
    {
        var key = RandomNumberGenerator.GetBytes(32);
        var secret = "whsec_" + Convert.ToBase64String(key);
        await using var node = await Node.StartAsync(secretInSettings ? [$"Outbound:SigningSecret={secret}"] : []);
        await using var target = await TargetServer.StartAsync(
            (context, number) =>
            {
                context.Response.StatusCode = number == 1 ? 500 : 201;
                return context.Response.WriteAsJsonAsync(new { id = 5, token = "hunter5" });
            }
        );
        var headers = new Dictionary<string, string>
        {
            ["Authorization"] = "Basic hunter2",
            ["X-Shop-Auth"] = "hunter3",
            ["X-Plain"] = "seen",
        };
        var args = new
        {
            url = $"{target.Url}/hook?access_token=hunter4",
            method = "put",
            headers,
            body = new { name = "Zoë" },
            secret = secretInSettings ? null : secret,
        };
        var job = await node.WaitForJobAsync(
            "succeeded",
            await node.EnqueueAsync(
                new
                {
                    kind = "http",
                    args,
                    retry = new { strategy = "immediate" },
                }
            )
        );

        Assert.Single(target.Requests.Select(request => request.Headers["webhook-id"]).Distinct());
        Assert.All(target.Requests, request =>
        {
            var signed = Encoding.UTF8.GetBytes(
                $"{request.Headers["webhook-id"]}.{request.Headers["webhook-timestamp"]}.{request.Body}"
            );
            Assert.Equal(
                "v1," + Convert.ToBase64String(HMACSHA256.HashData(key, signed)),
                request.Headers["webhook-signature"]
            );
            Assert.Equal(
                ("PUT", """{"name":"Zoë"}""", "Basic hunter2", "hunter3", "hunter4"),
                (
                    request.Method,
                    request.Body,
                    request.Headers["Authorization"],
                    request.Headers["X-Shop-Auth"],
                    request.Query["access_token"]
                )
            );
        });
        Assert.Equal(("seen", "201", "5"), (job["args.headers.X-Plain"], job["result.status"], job["result.body.id"]));
        var everywhere = job.Text + await node.Database.DumpAsync() + string.Concat(node.Log);
        Assert.DoesNotContain("hunter", everywhere);
        Assert.DoesNotContain(secret, everywhere);
    }

    [Fact]
    public async Task A_text_body_goes_as_it_is_under_its_own_content_type()
    {
        await using var target = await TargetServer.StartAsync();
        var args = new
        {
            url = target.Url,
            headers = new Dictionary<string, string> { ["content-type"] = "application/x-www-form-urlencoded" },
            body = "a=1&b=2",
        };
        await _node.WaitForJobAsync("succeeded", await _node.EnqueueAsync(new { kind = "http", args }));
        Assert.Equal(
            ("a=1&b=2", "application/x-www-form-urlencoded"),
            (target.Requests[0].Body, target.Requests[0].Headers["Content-Type"])
        );
    }
}
