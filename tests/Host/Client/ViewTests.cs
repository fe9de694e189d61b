namespace Tandem.Tests;

public sealed class ViewTests(BrowserFixture stage) : BrowserTestBase(stage)
{
    private Node Node => Fixture.Node;

    [Fact]
    public async Task A_reply_has_the_view_or_only_the_wanted_fragments_and_a_repeat_has_the_same()
    {
        var first = await Node.ActAsync("pad:html", "add", null, "Idempotency-Key: html");
        Assert.Contains("""<p id="drawn">1</p>""", first["html"]);
        Assert.Equal(first.Text, (await Node.ActAsync("pad:html", "add", null, "Idempotency-Key: html")).Text);
        var part = await Node.PostAsync("/api/components/pad:html/actions/add", new { fragments = new[] { "count" } });
        Assert.Equal(
            (null, """<output id="count" data-text="count">2</output>"""),
            (part["html"], part["fragments.count"])
        );
    }

    [Fact]
    public async Task A_view_that_fails_leaves_the_commit_and_its_neighbours_alone()
    {
        var reply = (
            await Node.SendAsync("PATCH", "/api/components/pad:broken", new { text = "explode" })
        ).AssertStatus(200);
        Assert.Equal(("explode", "RENDER001", null), (reply["state.text"], reply["renderError.code"], reply["html"]));
        var page = await Fixture.OpenAsync(BrowserFixture.Embed("pad:broken") + BrowserFixture.Embed("box:fine"));
        await page.WaitForTextAsync("b", "box:fine & 0");
        await page.WaitForTextAsync("[data-failed]", "This part could not be shown.");
    }

    [Fact]
    public async Task The_harness_asserts_on_HTML_fragments_and_snapshots()
    {
        await using var box = await Node.Services.MountForTestAsync<Badge>("box");
        await box.AssertSnapshotAsync("box");
        await box.CallAsync("bump");
        await box.AssertSeesAsync("& 1", fragment: "label");
        await Assert.ThrowsAsync<InvalidOperationException>(() => box.AssertSeesAsync("& 0"));
        using var elsewhere = new TempFolder();
        await Assert.ThrowsAsync<InvalidOperationException>(() => box.AssertSnapshotAsync("box", elsewhere["Test.cs"]));
        Assert.Contains("&amp; 1", await File.ReadAllTextAsync(elsewhere["Snapshots/box.received.html"]));
    }

    [Fact]
    public async Task The_core_is_under_20_KB_gzipped()
    {
        using var response = await Node.WithToken(null)
            .OpenAsync("GET", "/_tandem/tandem.js", null, "Accept-Encoding: gzip");
        Assert.InRange((await response.Content.ReadAsByteArrayAsync()).Length, 5000, 20_000);
        Assert.Contains("interface Runtime", (await Node.GetAsync("/_tandem/tandem.d.ts")).Text);
    }

    [Fact]
    public async Task A_Razor_page_embeds_a_component_with_data_and_a_slot_and_a_poll()
    {
        Assert.Contains(
            """<p id="drawn">41</p>""",
            (await Node.WithToken(null).GetAsync("/razor-page")).AssertStatus(200).Text
        );
        var page = await Fixture.Browser.OpenAsync($"{Node.Url}/razor-page");
        await page.ClickAsync("#add");
        await page.WaitForTextAsync("#drawn", "42");
        await page.WaitForTextAsync("[title='a & b'] [data-slot]", "From the page");
        var ticks = await page.InnerTextAsync("[data-poll]");
        await Eventually(() => page.InnerTextAsync("[data-poll]"), later => later != ticks);
    }

    [Fact]
    public async Task A_nested_component_keeps_its_own_state_and_its_slot_follows_the_outer_one()
    {
        var page = await Fixture.OpenAsync(BrowserFixture.Embed("box:outer"));
        await page.FillAsync("[name=email]", "typed");
        await page.ClickAsync("#bump");
        await page.WaitForTextAsync("#filled", "Outer 1");
        await page.ClickAsync("#part");
        await page.WaitForTextAsync("#count", "1");
        await page.WaitForEventsAsync("fragment-updated");
        Assert.Equal(("0", "typed"), (await page.InnerTextAsync("#drawn"), await page.InputValueAsync("[name=email]")));
        await page.ClickAsync("#add");
        await page.WaitForTextAsync("#drawn", "2");
        await page.WaitForTextAsync("#filled", "Outer 1");
    }

    [Fact]
    public async Task Lazy_components_load_in_sight_by_priority_three_at_a_time_and_with_retries()
    {
        string[] priorities = ["low", "normal", "normal", "high", "high"];
        var page = await Fixture.OpenAsync();
        var asked = new System.Collections.Concurrent.ConcurrentQueue<string>();
        var gate = new TaskCompletionSource();
        await page.RouteAsync("**/api/components/*", async route =>
        {
            asked.Enqueue(route.Request.Url[^1..]);
            await gate.Task;
            await (
                route.Request.Url.EndsWith('0') && asked.Count(one => one == "0") == 1
                    ? route.FulfillAsync(new() { Status = 502 })
                    : route.ContinueAsync()
            );
        });
        await page.GotoAsync(
            Fixture.UrlOf(
                string.Concat(
                    priorities.Select(
                        (rank, n) => $"""<div data-tandem="box:{n}" data-lazy="{rank}" data-skeleton="text"></div>"""
                    )
                )
                    + """<div class="tall"></div><div id="far" data-tandem="box:9" data-lazy data-skeleton="chart"></div>"""
            )
        );
        await Eventually(() => asked.Count == 3);
        Assert.Equal(["high", "high", "normal"], asked.Select(n => priorities[Numbers.ParseId(n)!.Value]).Order());
        Assert.Equal(
            "[1,2,3,22]",
            await page.RunAsync(
                "const s = Tandem.lazyStatistics(); return [s.watching, s.queued, s.loading, document.querySelectorAll('i').length];"
            )
        );
        gate.SetResult();
        await Eventually(
            () => page.RunAsync("const s = Tandem.lazyStatistics(); return [s.watching, s.loaded, s.retries];"),
            counts => counts == "[1,5,1]"
        );
        await page.Locator("#far").ScrollIntoViewIfNeededAsync();
        await page.WaitForTextAsync("#far", "box:9 & 0");
    }
}
