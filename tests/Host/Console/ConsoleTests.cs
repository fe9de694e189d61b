using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Tandem.Tests;

public sealed class ConsoleTests(BrowserFixture stage) : BrowserTestBase(stage)
{
    private IPage _page = null!;

    [Fact]
    public async Task Each_empty_page_has_a_curl_line_that_fills_it_live()
    {
        await using var node = await Node.StartAsync("Http:PathBase=/ops");
        await using var target = await TargetServer.StartAsync();
        await SignInAsync($"{node.Url}/ops");
        foreach (var name in new[] { "Queues", "State", "Events", "Errors", "Circuits", "Polls", "API keys" })
        {
            await GoAsync(name);
            foreach (var line in await _page.Locator(".empty pre").AllInnerTextsAsync())
            {
                await ExternalPrograms.RunAsync(
                    "sh",
                    [
                        "-c",
                        $"KEY={ApiClient.AdminKey}; {line.Replace("https://example.com", target.Url, StringComparison.Ordinal)} --fail-with-body -s",
                    ]
                );
            }

            await Expect(_page.Locator("tbody tr").First).ToBeVisibleAsync();
            await Expect(_page.Locator(".empty")).ToHaveCountAsync(0);
        }

        await GoAsync("Jobs in Hangfire");
        await GoAsync("Console");
        await GoAsync("Migrations");
        await Expect(_page.Locator("tbody")).ToContainTextAsync("M001Access");
        (await (await node.WithKeyAsync("state:read")).ReadAsync("tandem.keys:1")).AssertStatus(403);
    }

    [Fact]
    public async Task An_operator_runs_queues_polls_documents_and_keys()
    {
        await using var node = await Node.StartAsync();
        await using var source = await TargetServer.StartAsync(
            (context, _) => context.Response.WriteAsync("""{"usd": "<b>1.10</b>"}""")
        );
        await node.EnqueueAllAsync(
            Enumerable
                .Range(0, 60)
                .Select(n => new
                {
                    kind = "probe",
                    queue = n % 3 == 0 ? "mail" : "shipping",
                    args = new { failures = n == 0 ? 1 : 0 },
                })
        );
        await node.PutAsync("/api/schedules/nightly", new { cron = "0 3 * * *", job = new { kind = "noop" } });
        await node.PutAsync("/api/state/stock", new { tea = 5 });
        await node.PutAsync("/api/state/stock", new { tea = 0 });
        await SignInAsync(node.Url);

        await GoAsync("Queues");
        var mail = _page.Locator("tr", new() { HasText = "mail" });
        await mail.GetByLabel("Concurrency", new() { Exact = true }).FillAsync("4");
        await mail.GetByText("Save").ClickAsync();
        await mail.GetByText("Pause").ClickAsync();
        await Eventually(
            () => node.GetAsync("/api/queues/mail"),
            queue => (queue["concurrency"], queue["paused"]) == ("4", "true")
        );
        await PressAsync("Run now");
        await Expect(_page.Locator("tr", new() { HasText = "nightly" })).Not.ToContainTextAsync("never");
        await Browser.CaptureAsync(_page, "console-queues");

        await GoAsync("Polls");
        await _page.FillAsync("[name=id]", "rate");
        await _page.FillAsync("[name=url]", source.Url);
        await _page.FillAsync("[name=interval]", "30");
        await PressAsync("Create");
        await Expect(_page.Locator("[data-error-for=interval]")).ToContainTextAsync("needs a unit");
        await _page.FillAsync("[name=interval]", "30s");
        await PressAsync("Create");
        await Expect(_page.Locator("td code")).ToContainTextAsync("<b>1.10</b>");
        await PressAsync("Run now");
        await Eventually(() => source.Requests.Count >= 2);
        await PressAsync("Disable");
        await Expect(_page.Locator(".pill")).ToHaveTextAsync("disabled");
        await Browser.CaptureAsync(_page, "console-polls");

        await GoAsync("State");
        await GoAsync("stock");
        await PressAsync("Restore");
        await PressAsync("OK");
        await Expect(_page.Locator("pre")).ToContainTextAsync("\"tea\": 5");
        await Browser.CaptureAsync(_page, "console-document");

        await GoAsync("API keys");
        await _page.FillAsync("[name=name]", "reader");
        await _page.FillAsync("[name=permissions]", "state:read, jobs:read");
        await PressAsync("Create");
        var key = await _page.InnerTextAsync("dialog p");
        (await node.WithToken(key).GetAsync("/api/state")).AssertStatus(200);
        Assert.DoesNotContain(key, await node.Database.DumpAsync());
        await PressAsync("OK");
        await PressAsync("Revoke");
        await PressAsync("OK");
        await Eventually(() => node.WithToken(key).GetAsync("/api/state"), reply => reply.Status == 401);

        await GoAsync("Overview");
        await Expect(_page.Locator("svg[aria-label='Job attempts'] rect").First).ToBeAttachedAsync();
    }

    [Fact]
    public async Task A_search_starts_from_the_first_page()
    {
        await using var node = await Node.StartAsync();
        (
            await node.PostAsync(
                "/api/batch",
                new
                {
                    operations = Enumerable
                        .Range(100, 52)
                        .Select(n => new { state = new { key = $"k{n}", action = "increment" } }),
                }
            )
        ).AssertStatus(200);
        await SignInAsync(node.Url);
        await GoAsync("State");
        await PressAsync("Next page");
        await Expect(_page.Locator("tbody tr")).ToHaveCountAsync(2);
        await _page.GetByRole(AriaRole.Searchbox).FillAsync("k10");
        await Expect(_page.Locator("tbody tr")).ToHaveCountAsync(10);
    }

    [Fact]
    public async Task An_operator_searches_merges_reads_and_resolves_errors()
    {
        await using var node = await Node.StartAsync();
        var now = DateTimeOffset.UtcNow;
        await node.PostAsync(
            "/api/errors",
            new object[]
            {
                new
                {
                    type = "SqlError",
                    message = "Deadlock on <orders>",
                    service = "shop",
                    code = "DB004",
                    traceId = "t",
                    occurredAt = now.AddSeconds(-1),
                },
                new
                {
                    type = "PayError",
                    message = "Charge 17 failed",
                    service = "shop",
                    traceId = "t",
                    stackTrace = "   at Shop.Pay()",
                    user = "ann",
                },
                new
                {
                    type = "PayError",
                    message = "Charge was refused",
                    service = "shop",
                    severity = "warning",
                    occurredAt = now.AddHours(-3),
                },
            }
        );
        await SignInAsync(node.Url);
        await GoAsync("Errors");
        await Expect(_page.Locator("tbody tr")).ToHaveCountAsync(3);
        await Browser.CaptureAsync(_page, "console-errors");
        await _page.GetByRole(AriaRole.Searchbox).FillAsync("charge");
        await Expect(_page.Locator("tbody tr")).ToHaveCountAsync(2);
        await _page.GetByRole(AriaRole.Checkbox).First.CheckAsync();
        await _page.GetByRole(AriaRole.Checkbox).Last.CheckAsync();
        await PressAsync("Merge ticked");
        await PressAsync("OK");
        await Expect(_page.Locator("tbody tr")).ToHaveCountAsync(1);

        await GoAsync("Charge 17 failed");
        await _page.Locator("tr", new() { HasText = "Charge 17" }).GetByText("Show").ClickAsync();
        await Expect(_page.Locator("main"))
            .ToContainTextAsync(new Regex("(?s)at Shop.Pay.*Deadlock on <orders>.*likely cause"));
        await Browser.CaptureAsync(_page, "console-pattern");
        await _page.GetByLabel("Note").FillAsync("Fixed in 1.4");
        await PressAsync("Resolve");
        await Eventually(
            () => node.GetAsync("/api/errors/patterns?status=resolved"),
            resolved => resolved["items.0.note"] == "Fixed in 1.4"
        );
        await GoAsync("Deadlock on <orders>");
        await Expect(_page.Locator("li")).ToContainTextAsync("take locks in one order");

        await GoAsync("Errors");
        await GoAsync("Find single events");
        await Expect(_page.Locator("tbody tr")).ToHaveCountAsync(3);
        await _page.GetByLabel("User").FillAsync("ann");
        await PressAsync("Filter");
        await Expect(_page.Locator("tbody tr")).ToHaveCountAsync(1);
        await GoAsync("trace");
        await Expect(_page.Locator("tbody tr")).ToHaveCountAsync(2);
        await Browser.CaptureAsync(_page, "console-error-events");

        await GoAsync("Deadlock on <orders>");
        await PressAsync("Delete pattern");
        await PressAsync("OK");
        await Expect(_page.Locator("main")).ToContainTextAsync("The pattern is deleted.");
    }

    private async Task SignInAsync(string url)
    {
        _page = await Fixture.Browser.OpenAsync($"{url}/console");
        await Browser.SignInAsync(_page);
        await _page.WaitForTextAsync("h1", "Overview");
    }

    private async Task GoAsync(string link)
    {
        var from = _page.Url;
        await _page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).ClickAsync();

        // Asked in the page, since WaitForURLAsync can miss a load event that fires just as it begins to listen.
        await _page.WaitForFunctionAsync("from => location.href !== from && document.readyState === 'complete'", from);
    }

    private Task PressAsync(string button) =>
        _page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();
}
