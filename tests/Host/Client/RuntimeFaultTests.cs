namespace Tandem.Tests;

public sealed class RuntimeFaultTests(BrowserFixture stage) : BrowserTestBase(stage)
{
    [Fact]
    public async Task Typing_caret_focus_scroll_and_composition_survive_slow_replies()
    {
        var page = await Fixture.OpenPadAsync("pad:slow");
        await page.RouteAsync("**/api/batch", async route =>
        {
            var response = await route.FetchAsync();
            await Task.Delay(800);
            await route.FulfillAsync(new() { Response = response });
        });
        await page.RunAsync("scroller.scrollTop = 120; text.focus();");
        await page.Keyboard.TypeAsync("hello world", new() { Delay = 100 });
        await page.RunAsync(
            "text.setSelectionRange(5, 5); text.addEventListener('compositionend', () => heard.push('violation'));"
        );
        var protocol = await page.Context.NewCDPSessionAsync(page);
        await protocol.SendAsync(
            "Input.imeSetComposition",
            new()
            {
                ["text"] = "にほ",
                ["selectionStart"] = 2,
                ["selectionEnd"] = 2,
            }
        );
        await Fixture.Node.ActAsync("pad:slow", "add");
        await page.WaitForTextAsync("#drawn", "1");
        await page.WaitForEventsAsync("updated");
        Assert.Equal(
            """["text","helloにほ world",7,120]""",
            await page.RunAsync(
                "return [document.activeElement.id, text.value, text.selectionStart, scroller.scrollTop];"
            )
        );
        await protocol.SendAsync("Input.insertText", new() { ["text"] = "日本" });
        await page.WaitForTextAsync("#echo", "hello日本 world");
    }

    [Fact]
    public async Task An_older_reply_replaces_no_newer_one_and_a_refresh_swallows_no_result()
    {
        var page = await Fixture.OpenPadAsync("pad:order");
        var releaseRead = await page.HoldRepliesAsync("**/api/components/*");
        await page.RunAsync("window.reading = Tandem.refresh('pad:order'); await Tandem.execute('pad:order', 'add');");
        await releaseRead();
        Assert.Equal("\"1\"", await page.RunAsync("await reading; return drawn.textContent;"));

        var releaseAction = await page.HoldRepliesAsync("**/actions/add");
        await page.RunAsync("window.acting = Tandem.execute('pad:order', 'add');");
        await Eventually(() => Fixture.Node.ReadAsync("pad:order"), read => read["state.count"] == "2");
        await Fixture.Node.ActAsync("pad:order", "add");
        await page.RunAsync("await Tandem.refresh('pad:order');");
        await releaseAction();
        Assert.Equal("\"added\"", await page.RunAsync("return (await acting).result;"));
        await page.WaitForTextAsync("#drawn", "3");
    }

    [Fact]
    public async Task Editing_and_submitting_at_once_sends_the_new_value()
    {
        var page = await Fixture.OpenPadAsync("pad:quick");
        await page.FillAsync("[name=email]", "a@example.com");
        await page.RunAsync(
            "for (const field of [text, late]) { field.value = field.id; field.dispatchEvent(new InputEvent('input', { bubbles: true })); } form.requestSubmit();"
        );
        await page.WaitForTextAsync("#sent", "a@example.com 18 textlate");
    }

    [Fact]
    public async Task Eight_tabs_stay_live_and_can_act_also_after_the_first_has_closed()
    {
        List<Microsoft.Playwright.IPage> tabs = [await Fixture.OpenPadAsync("pad:tabs")];
        while (tabs.Count < 8)
        {
            tabs.Add(await tabs[0].Context.NewPageAsync());
            await tabs[^1].GotoAsync(tabs[0].Url);
            await tabs[^1].WaitForEventsAsync("sse-connected");
        }

        await Task.WhenAll(
            tabs.Select(tab =>
                tab.RunAsync("Tandem.configure({ pollEvery: 1e6 }); await Tandem.execute('pad:tabs', 'add');")
            )
        );
        await Task.WhenAll(tabs.Select(tab => tab.WaitForTextAsync("#drawn", "8")));
        await tabs[1]
            .RunAsync("""document.body.insertAdjacentHTML('beforeend', '<i data-poll="closure.gone"></i>');""");
        await tabs[0].CloseAsync();
        await Fixture.Node.ActAsync("pad:tabs", "add");
        await Task.WhenAll(tabs[1..].Select(tab => tab.WaitForTextAsync("#drawn", "9")));
        await tabs[1].Context.CloseAsync();
    }

    [Fact]
    public async Task A_blocked_stream_falls_back_on_polling_which_a_hidden_tab_stops()
    {
        const string SetHidden =
            "Object.defineProperty(document, 'hidden', { value: {0}, configurable: true }); document.dispatchEvent(new Event('visibilitychange'));";
        const string Reads = "return heard.filter(name => name === 'request-start').length;";
        var page = await Fixture.OpenAsync();
        await page.RouteAsync("**/api/stream*", route => route.AbortAsync());
        await page.GotoAsync(Fixture.UrlOf(BrowserFixture.Embed("pad:blocked")));
        await page.WaitForEventsAsync("sse-error");
        await Fixture.Node.ActAsync("pad:blocked", "add");
        await page.WaitForTextAsync("#drawn", "1");

        var reads = await page.RunAsync(SetHidden.Replace("{0}", "true", StringComparison.Ordinal) + Reads);
        await Fixture.Node.ActAsync("pad:blocked", "add");

        // The page's own timers run in order, so five rounds of polling would have come before this one.
        Assert.Equal(reads, await page.RunAsync("await new Promise(resolve => setTimeout(resolve, 1000));" + Reads));
        await page.RunAsync(SetHidden.Replace("{0}", "false", StringComparison.Ordinal));
        await page.WaitForTextAsync("#drawn", "2");
    }

    [Fact]
    public async Task An_action_runs_once_through_being_offline_a_502_and_an_expired_token()
    {
        var page = await Fixture.OpenAsync(BrowserFixture.Embed("box:outer"));
        await page.WaitForTextAsync("b", "box:outer & 0");
        await page.Context.SetOfflineAsync(true);
        await page.ClickAsync("#bump");
        await page.WaitForEventsAsync("action-start");
        await page.Context.SetOfflineAsync(false);
        await page.WaitForTextAsync("b", "box:outer & 1");

        await page.RouteAsync(
            "**/actions/bump",
            async route =>
            {
                await route.FetchAsync();
                await route.FulfillAsync(new() { Status = 502, Body = "<h1>Bad gateway</h1>" });
            },
            new() { Times = 2 }
        );
        Assert.Equal("2", await page.RunAsync("return (await Tandem.execute('box:outer', 'bump')).state.count;"));

        await page.Context.ClearCookiesAsync(new() { NameRegex = new("Antiforgery") });
        Assert.Equal(
            "[3,4]",
            await page.RunAsync(
                "return (await Promise.all([1, 2].map(() => Tandem.execute('box:outer', 'bump')))).map(reply => reply.state.count);"
            )
        );

        // Without its cookie the page is another visitor's.
        await page.Context.ClearCookiesAsync();
        await page.ClickAsync("#bump");
        await page.WaitForTextAsync("b", "box:outer & 1");
    }

    [Fact]
    public async Task A_page_recovers_from_a_restart_of_its_server()
    {
        var first = await BrowserFixture.StartNodeAsync(Fixture.Node.Database, $"http://127.0.0.1:{Ports.Next()}");
        var page = await Fixture.OpenPadAsync("pad:restart", first);
        await first.DisposeAsync();
        await page.WaitForEventsAsync("sse-disconnected");
        await page.ClickAsync("#add");
        await Fixture.Node.ActAsync("pad:restart", "add");
        await using var second = await BrowserFixture.StartNodeAsync(Fixture.Node.Database, first.Url);
        await page.WaitForTextAsync("#drawn", "2");
        await Eventually(() => second.Services.GetRequiredService<StreamHub>().Subscribers.Any());
    }
}
