using CsCheck;

namespace Tandem.Tests;

public sealed class GroupingTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Theory]
    [InlineData("Order 12 took 3.5 s", "Order 9981 took 250ms")]
    [InlineData("Sent 12 bytes (1.5 KB) in 00:02", "Sent 0 bytes in <1 sec")]
    [InlineData("No cart cs_9Xk2 for 6f1c2a9e-77b1-4c0e-9d55-0a1b2c3d4e5f", "No cart A1 for deadbeefcafe")]
    [InlineData("Expired at Mon Jan 5 10:00:00 UTC 2026", "Expired at 2026-12-20T09:00:00Z")]
    [InlineData("Cannot reach db.eu.example.com:5432", "Cannot reach [fe80::abcd:1]:80")]
    [InlineData("Cannot reach localhost:5432", "Cannot reach cache.internal")]
    [InlineData("Mail to ann@example.com bounced", "Mail to o.brien+x@mail.example.org bounced")]
    [InlineData("GET https://a.example/x?q=tea failed", @"GET C:\data\in.txt failed")]
    [InlineData("Can't parse 'John Q Public'", "Can't parse \"it\"")]
    [InlineData("Invalid user admin from 10.0.0.1", "Invalid user webmaster from 10.0.0.2")]
    [InlineData("auth failure; rhost=gateway user=root", "auth failure; rhost=10.1.1.1 user=guest")]
    [InlineData("Missing fields: name, email", "Missing fields: age, city, street and country")]
    [InlineData("Blocks 1, 2 and 3 are gone", "Blocks 7 are gone")]
    [InlineData("订单123支付失败", "订单98支付失败")]
    public void What_varies_is_masked(string one, string other) =>
        Assert.Equal(new MessageShape(one).ToString(), new MessageShape(other).ToString());

    [Theory]
    [InlineData("Connection refused", "Connection reset")]
    [InlineData("User ann not found", "User ann is locked")]
    [InlineData("User name is required", "User email is required")]
    [InlineData("Host unreachable", "Host unknown")]
    [InlineData("Payment status=declined", "Payment status=expired")]
    [InlineData("Gateway said 'the card has expired'", "Gateway said 'the card was stolen'")]
    [InlineData("""{"error": "declined"}""", """{"error": "unreachable"}""")]
    [InlineData("level=error msg=\"disk full\"", "level=error msg=\"bad gateway\"")]
    [InlineData("""Request failed: {"error":"no_card"}""", """Request failed: {"error":"rate_limit"}""")]
    [InlineData("Database server hung", "Database server froze")]
    [InlineData("read ECONNRESET", "read ETIMEDOUT")]
    [InlineData("Caused by java.io.IOException", "Caused by java.lang.NullPointerException")]
    [InlineData("订单123支付失败", "订单123库存不足")]
    public void What_means_something_is_not(string one, string other) =>
        Assert.NotEqual(new MessageShape(one).ToString(), new MessageShape(other).ToString());

    [Fact]
    public void Any_message_and_stack_has_a_fingerprint_that_a_number_does_not_change() =>
        Seeded
            .TextOf("at User:,'\"(=/.\n<>é", 60)
            .ForAll(text =>
                Assert.Equal(Print($"Failed 17 times {text}", text), Print($"Failed 40211 times {text}", text))
            );

    [Theory]
    [InlineData(
        "   at Shop.Cart.<PayAsync>d__5.MoveNext() in /a/Cart.cs:line 10\n   at System.Threading.Tasks.Task.Run()",
        "   at Shop.Cart.PayAsync(Int32 n) in /b/Cart.cs:line 99"
    )]
    [InlineData(
        "   at Shop.Cart.<>c__DisplayClass3_0.<Pay>b__0()\n   at Shop.Cart.<Pay>g__Local|3_1()",
        "   at Shop.Cart.<>c.<Pay>b__7_2()\n   at Shop.Cart.<Pay>g__Local|8_0()"
    )]
    [InlineData(
        "    at pay (/app/a.js:1:2)\n    at /app/main.3f9a1c2b.js:5:1\n    at run (node:internal/x:1:1)",
        "    at async pay (/srv/a.js:80:9)\n    at /srv/main.77e0d1aa.js:9:9"
    )]
    [InlineData(
        "Traceback (most recent call last):\n  File \"/a/x.py\", line 3, in pay",
        "Traceback (most recent call last):\n  File \"/b/x.py\", line 30, in pay"
    )]
    public void A_deploy_splits_nothing_but_another_method_does(string before, string after)
    {
        Assert.Equal(Print("It failed", before), Print("It failed", after));
        Assert.NotEqual(
            Print("It failed", before),
            Print("It failed", after.Replace("pay", "ship", StringComparison.OrdinalIgnoreCase))
        );
    }

    [Fact]
    public async Task An_exceptions_own_fingerprint_decides_its_pattern()
    {
        await using var node = await Node.StartAsync();
        foreach (var message in new[] { "The cache timed out.", "No route to Redis!" })
        {
            node.Services.GetRequiredService<ErrorHandler>()
                .Handle(
                    new TandemException(ErrorCodes.CacheUnavailable, message).WithFingerprint("cache"),
                    new(message, "job")
                );
        }

        Assert.Equal("CACHE001", (string?)Assert.Single(await node.CountedAsync("TestApp", 2))!["code"]);
    }

    [Fact]
    public void A_released_fingerprint_never_changes() =>
        Assert.Equal(
            "1:911d86cc5834189f72a3035b8058a5c8",
            Print("The user ann owes 5 for 'tea'", "   at Shop.Cart.Pay()")
        );

    [Fact]
    public async Task A_bare_word_that_keeps_varying_is_learned_and_one_that_says_what_happened_is_not()
    {
        string[] names = ["alice", "bob", "carol", "dave", "oracle", "test", "ftp", "marketing", "server", "nagios"];
        string[] apart =
        [
            .. "refused reset closed aborted rejected dropped lost denied interrupted"
                .Split(' ')
                .Select(what => $"The upstream connection was {what}"),
            .. "charge ship reserve pack label weigh print bill stamp"
                .Split(' ')
                .Select(verb => $"Failed to {verb} the order"),
        ];
        foreach (var name in names[..4])
        {
            await _node.ReportAsync("words", $"Failed password for {name} from 10.0.0.1");
        }

        await _node.CountedAsync("words", 4);
        await _node.ReportAsync(
            "words",
            [
                .. names[4..].Select(name => $"Failed password for {name} from 10.0.0.2"),
                .. names.Select(name => $"Account {name} is over its quota"),
                .. apart,
            ]
        );
        var patterns = await _node.CountedAsync("words", 20 + apart.Length);
        Assert.Equal(
            [10, 10, .. apart.Select(_ => 1)],
            patterns.Select(pattern => (int)pattern!["count"]!).OrderDescending()
        );
    }

    [Fact]
    public async Task A_custom_fingerprint_wins_and_merged_patterns_stay_merged()
    {
        (
            await _node.PostAsync(
                "/api/errors",
                new object[]
                {
                    new
                    {
                        type = "A",
                        message = "one",
                        service = "custom",
                        fingerprint = "same",
                    },
                    new
                    {
                        type = "B",
                        message = "two",
                        service = "custom",
                        fingerprint = new[] { "same" },
                    },
                    new
                    {
                        type = "A",
                        message = "one",
                        service = "custom",
                    },
                }
            )
        ).AssertStatus(202);
        var ids = (await _node.CountedAsync("custom", 3)).Select(pattern => (string)pattern!["id"]!).ToList();
        Assert.Equal(
            "3",
            (await _node.PostAsync($"/api/errors/patterns/{ids[0]}/merge", new { ids })).AssertStatus(200)["count"]
        );
        await _node.PostAsync(
            "/api/errors",
            new
            {
                type = "C",
                message = "three",
                service = "custom",
                fingerprint = "same",
            }
        );
        Assert.Single(await _node.CountedAsync("custom", 4));
        var merged = await _node.GetAsync($"/api/errors/patterns/{ids[1]}");
        Assert.Equal((ids[0], 4), (merged.Id, merged.Json["trend"]!.AsArray().Sum(hour => (int)hour!["count"]!)));
    }

    private static string Print(string message, string? stack) =>
        Fingerprint
            .Of(
                new()
                {
                    Id = default,
                    OccurredAt = default,
                    Type = "T",
                    Code = "C",
                    Severity = default,
                    Service = "s",
                    Message = message,
                    StackTrace = stack,
                }
            )
            .Value;
}

internal static class Reporting
{
    public static async Task ReportAsync(this ApiClient api, string service, params string[] messages) =>
        (
            await api.PostAsync(
                "/api/errors",
                messages.Select(message => new
                {
                    type = "Error",
                    message,
                    service,
                })
            )
        ).AssertStatus(202);

    /// <summary>A service's patterns, once they have counted so many events.</summary>
    public static async Task<JsonArray> CountedAsync(this ApiClient api, string service, int events) =>
        (
            await Eventually(
                () => api.GetAsync($"/api/errors/patterns?service={service}&limit=1000"),
                page => page.Items.Sum(pattern => (int)pattern!["count"]!) == events,
                $"{events} events"
            )
        ).Items;
}
