using System.Text.Json;

namespace Tandem.Tests;

/// <summary>Failures with the same message are told apart by where and why they happened.</summary>
public sealed class FailureSiteTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    // In each stack, SITE is a function of the app's, LIB one of a library's, and 77 what differs between two runs.
    [Theory]
    [InlineData(
        "goroutine 77 [running]:\nruntime.LIB(0x77)\n\t/usr/local/go/src/runtime/panic.go:77 +0x77\nmain.(*Shop).SITE(0xc77, {0x77})\n\t/app/shop.go:77 +0x77"
    )]
    [InlineData(
        "goroutine 1 [running]:\nmain.SITE()\n\t/app/shop.go:77 +0x77\n\ngoroutine 77 [select]:\nmain.LIB()\n\t/app/shop.go:77 +0x77"
    )]
    [InlineData(
        "/usr/lib/ruby/gems/pg-77/lib/pg.rb:77:in `LIB'\n\tfrom /releases/77/app/order.rb:77:in 'block in Order#SITE'"
    )]
    [InlineData(
        "#0 /app/vendor/db/Db.php(77): Db->LIB()\n#1 /app/src/Orders.php(77): Shop\\Orders->SITE('77')\n#2 {main}"
    )]
    [InlineData(
        "   0: core::panicking::LIB\n   1: shop::orders::SITE::h7700000000000000\n             at ./src/orders.rs:77:5"
    )]
    [InlineData(
        "    (ecto 3.77) lib/ecto/repo.ex:77: Ecto.Repo.LIB/1\n    (shop 0.77) lib/shop/orders.ex:77: Shop.Orders.SITE/1"
    )]
    [InlineData("#0      List.LIB (dart:core/list.dart:77:5)\n#1      Orders.SITE (package:shop/orders.dart:77:5)")]
    [InlineData("0   libswiftCore.dylib  0x0000077 LIB + 77\n1   Shop   0x0000177 Orders.SITE() + 77")]
    [InlineData(
        "Error: no\n   at System.Linq.Enumerable.LIB[T](IEnumerable`1 items)\n   at Shop.Orders.SITE() in /src/Orders.cs:line 77"
    )]
    [InlineData(
        "Traceback (most recent call last):\n  File \"/app/shop.py\", line 77, in SITE\n  File \"/site-packages/db.py\", line 77, in LIB"
    )]
    [InlineData(
        "  + Exception Group Traceback (most recent call last):\n    |   File \"/app/shop.py\", line 77, in SITE\n    | KeyError: 77"
    )]
    [InlineData("SITE@https://shop.example/cart.js:77:5\nonClick@https://shop.example/main.js:77:1")]
    public void A_stack_counts_by_the_apps_frames_whether_it_is_given_or_in_the_message(string template)
    {
        string Stack(string site, string library, string number) =>
            new System.Text.StringBuilder(template)
                .Replace("SITE", site)
                .Replace("LIB", library)
                .Replace("77", number)
                .ToString();
        string[] stacks =
        [
            Stack("place", "first", "12"),
            Stack("place", "single", "34"),
            Stack("refund", "first", "12"),
        ];

        AssertOnlyTheLastDiffers(stacks.Select(stack => Print("It failed", stack)));
        AssertOnlyTheLastDiffers(stacks.Select(stack => Print($"It failed\n{stack}", stack: null)));
    }

    [Fact]
    public void A_stack_that_a_logger_has_put_on_one_line_is_read_too()
    {
        static string Logged(string framework, string site) =>
            $"Request failed: System.Exception: No {framework} at Shop.Orders.{site}() in /src/Orders.cs:line 3";

        AssertOnlyTheLastDiffers(
            new[]
            {
                Logged("at System.Linq.Enumerable.First(Boolean found)", "Place"),
                Logged(
                    "at System.Threading.Tasks.Task.Wait() --- End of stack trace from previous location --- at Microsoft.Mvc.Invoker.Next()",
                    "Place"
                ),
                Logged("at System.Linq.Enumerable.First(Boolean found)", "Refund"),
            }.Select(message => Print(message, stack: null))
        );
    }

    [Theory]
    [InlineData("TypeError: fetch failed\n    at load (/app/cart.js:3:1) {\n  [cause]: Error: CAUSE\n}")]
    [InlineData(
        "java.io.IOException: fetch failed\n\tat shop.Cart.load(Cart.java:3)\nCaused by: java.net.SocketException: CAUSE"
    )]
    [InlineData("System.Exception: fetch failed\n ---> System.Exception: CAUSE\n   at Shop.Cart.Load()")]
    [InlineData(
        "Traceback (most recent call last):\nOSError: CAUSE\n\nThe above exception was the direct cause of the following exception:\n\nError: no"
    )]
    [InlineData(
        "  + Exception Group Traceback (most recent call last):\n  | ExceptionGroup: unhandled errors\n    | OSError: CAUSE"
    )]
    [InlineData(
        "cart.rb:3:in 'load': fetch failed (AppError)\n\tfrom main.rb:1:in 'main'\ndb.rb:2:in 'open': CAUSE (IOError)"
    )]
    [InlineData(
        "Uncaught IoError: CAUSE in /app/Db.php:2\n#0 /app/Cart.php(3): Db->open()\n\nNext AppError: fetch failed"
    )]
    [InlineData("Error: fetch failed\n\nCaused by:\n    0: could not load\n    1: CAUSE")]
    public void The_innermost_cause_counts_without_its_values(string template)
    {
        string[] causes =
        [
            "connect ECONNREFUSED 10.0.0.1:80",
            "connect ECONNREFUSED 10.0.0.2:443",
            "connect ETIMEDOUT 10.0.0.1:80",
        ];

        AssertOnlyTheLastDiffers(
            causes.Select(cause => Print("fetch failed", template.Replace("CAUSE", cause, StringComparison.Ordinal)))
        );
    }

    [Theory]
    [InlineData(
        """{"exception": [{"type": "Error", "value": "connect SITE"}, {"type": "TypeError", "value": "fetch failed"}]}"""
    )]
    [InlineData(
        """{"exception": [{"type": "Crash", "stacktrace": {"frames": [{"function": "SITE", "in_app": false}]}}]}"""
    )]
    [InlineData(
        """{"exception": [{"type": "Crash", "stacktrace": {"frames": [{"function": "SITE", "filename": "node_modules/a.js"}]}}]}"""
    )]
    [InlineData(
        """
            {"exception": [{"type": "SIGSEGV", "thread_id": 2}], "threads": {"values": [
              {"id": 1, "stacktrace": {"frames": [{"function": "idle", "in_app": true}]}},
              {"id": 2, "stacktrace": {"frames": [{"function": "SITE", "in_app": true}]}}]}}
            """
    )]
    public void A_Sentry_event_counts_by_its_cause_its_thread_or_its_libraries(string template)
    {
        string[] sites = ["ECONNREFUSED", "ECONNREFUSED", "ENOTFOUND"];
        var events = sites.Select(site => JsonElement.Parse(template.Replace("SITE", site, StringComparison.Ordinal)));

        AssertOnlyTheLastDiffers(
            events.Select(json => Fingerprint.Of(SentryEvent.ToReport(json, default, "1", default)).Value)
        );
    }

    [Fact]
    public async Task Jobs_whose_target_refused_them_are_grouped_by_its_status()
    {
        int[] statuses = [401, 404, 422, 422];
        await using var target = await TargetServer.StartAsync(number => statuses[number - 1]);
        foreach (var _ in statuses)
        {
            await _node.WaitForJobAsync(
                "failed",
                await _node.EnqueueAsync(new { kind = "http", args = new { url = target.Url } })
            );
        }

        await Eventually(
            () => _node.GetAsync($"/api/errors/patterns?q={new Uri(target.Url).Authority}"),
            page => page.Items.Select(pattern => (int)pattern!["count"]!).Order().SequenceEqual([1, 1, 2])
        );
    }

    [Fact]
    public async Task A_muted_pattern_of_the_first_release_keeps_the_events_that_are_told_apart_now()
    {
        await _node.ReportAsync("old", "The target answered 401");
        var id = (string)(await _node.CountedAsync("old", 1))[0]!["id"]!;
        await _node.PostAsync($"/api/errors/patterns/{id}/mute");
        var legacy = Fingerprint
            .Of(ReportOf("The target answered 401", stack: null) with { Service = "old" })
            .Legacy!.Value;
        await _node.Database.Sql.ExecuteAsync(
            $"UPDATE tandem.error_fingerprint SET fingerprint = '{legacy}', is_legacy = DEFAULT WHERE pattern_id = {id}"
        );

        await _node.ReportAsync("old", "The target answered 401", "The target answered 404");

        var pattern = Assert.Single(await _node.CountedAsync("old", 3))!;
        Assert.Equal((id, "muted"), ((string?)pattern["id"], (string?)pattern["status"]));
    }

    private static void AssertOnlyTheLastDiffers(IEnumerable<string> fingerprints)
    {
        var values = fingerprints.ToList();
        Assert.Equal(values[0], values[1]);
        Assert.NotEqual(values[0], values[2]);
    }

    private static string Print(string message, string? stack) => Fingerprint.Of(ReportOf(message, stack)).Value;

    private static ErrorReport ReportOf(string message, string? stack) =>
        new ReportedError("Error", message, stack).ToReport(DateTimeOffset.UnixEpoch);
}
