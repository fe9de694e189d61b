using Microsoft.Playwright;

namespace Tandem.Tests;

public sealed class RuntimeTests(BrowserFixture stage) : BrowserTestBase(stage)
{
    [Fact]
    public async Task A_guess_shows_at_once_and_is_taken_back_with_a_toast_that_is_text()
    {
        var page = await Fixture.OpenPadAsync("pad:guess");
        var release = await page.HoldRepliesAsync("**/actions/fail");
        await page.ClickAsync("#fail");
        await page.WaitForTextAsync("[data-loading] #count", "99");
        await release();
        await page.WaitForTextAsync("#count", "0");
        await page.WaitForTextAsync(".tandem-toast span", "<img src=x> at 0");
        await page.FillAsync("#text", "<img src=x>");
        await page.WaitForTextAsync("#echo", "<img src=x>");
        await page.ClickAsync("#add");
        await page.WaitForEventsAsync(
            "init mounted updated action-start action-executed action-failed state-changed prop-updated request-start request-complete request-failed "
                + "render-start render-complete optimistic-applied optimistic-rollback sse-message error"
        );
    }

    [Fact]
    public async Task Calls_are_batched_by_ten_and_an_explicit_batch_is_one_commit()
    {
        var page = await Fixture.OpenPadAsync("pad:batch");
        Assert.Equal(
            "[[10,2],12,12]",
            await page.RunAsync(
                """
                const sizes = [];
                addEventListener('livecomponent:batch-dispatched', event => sizes.push(event.detail.count));
                const replies = await Promise.all(Array.from({ length: 12 }, () => Tandem.execute('pad:batch', 'add')));
                const batches = [...sizes];
                await Tandem.batch([{ id: 'pad:batch', action: 'add' }, { id: 'pad:batch', action: 'fail' }]).catch(() => Tandem.refresh('pad:batch'));
                return [batches, replies[11].state.count, Tandem.getState('pad:batch', 'count')];
                """
            )
        );
        await page.RunAsync(
            "await Tandem.unmount('pad:batch'); await Tandem.mount(document.querySelector('div'), 'pad:batch'); await Tandem.setState('pad:batch', { text: 'new' });"
        );
        Assert.Equal(("0", "new"), (await page.InnerTextAsync("#drawn"), await page.InputValueAsync("#text")));
        await page.WaitForEventsAsync("unmounted");
    }

    [Fact]
    public async Task A_long_id_and_empty_containers_survive_the_round_trip()
    {
        var page = await Fixture.OpenPadAsync("pad:exact");
        await page.RunAsync(
            "await Tandem.execute('pad:exact', 'keep', { value: { id: 8152899155576751201n, o: {}, a: [], s: '8152899155576751201' } });"
        );
        Assert.Contains(
            """{"id":8152899155576751201,"o":{},"a":[],"s":"8152899155576751201"}""",
            (await Fixture.Node.ReadAsync("pad:exact")).Text
        );
        Assert.Equal(
            "true",
            await page.RunAsync(
                "await Tandem.execute('pad:exact', 'keep', { value: 1 }).catch(() => {}); return Tandem.getState('pad:exact', 'kept.id') === 8152899155576751201n;"
            )
        );
        await page.WaitForEventsAsync("rate-limit-exceeded");
    }

    [Fact]
    public async Task A_form_shows_its_own_and_the_servers_errors_at_their_fields_and_uploads_its_file()
    {
        var page = await Fixture.OpenPadAsync("pad:form");
        await page.ClickAsync("#send");
        await page.WaitForTextAsync("[name=email][aria-invalid]:focus + small", "This is required.");
        await page.FillAsync("[name=email]", "ann@example.com");
        await page.FillAsync("[name=age]", "3");
        await page.ClickAsync("#send");
        await Assertions.Expect(page.Locator("[name=age] + small")).ToContainTextAsync("18");
        await page.FillAsync("[name=age]", "30");
        await SendFileAsync(4 << 20);
        await Assertions.Expect(page.Locator("[name=file] + small")).ToContainTextAsync("over the limit");
        await SendFileAsync(2_500_000);
        await page.WaitForTextAsync("#sent", "ann@example.com 30  2500000");
        Assert.Equal(("", 0), (await page.InputValueAsync("[name=email]"), await page.Locator("small").CountAsync()));
        await page.WaitForEventsAsync("validation-error upload-start upload-progress upload-complete upload-failed");

        async Task SendFileAsync(int bytes)
        {
            await page.SetInputFilesAsync(
                "[name=file]",
                new FilePayload
                {
                    Name = "ä.bin",
                    MimeType = "application/octet-stream",
                    Buffer = new byte[bytes],
                }
            );
            await page.ClickAsync("#send");
        }
    }

    [Fact]
    public async Task Dialogs_stack_and_work_by_keyboard_and_at_most_five_toasts_show()
    {
        var page = await Fixture.OpenPadAsync("pad:ui");
        await page.RunAsync("await Tandem.execute('pad:ui', 'hint');");
        await page.WaitForTextAsync("[role=tooltip]", "<i>Type here</i>");
        await page.HoverAsync("#ask");
        await page.WaitForTextAsync("[role=tooltip]", "<b>Hint</b>");
        await page.ClickAsync("#ask");
        await page.WaitForTextAsync("dialog h2", "<b>Sure?</b>");
        await page.RunAsync(
            """
            const ui = await Tandem.load('ui');
            ui.dialog({ title: 'Above', kind: 'alert' });
            ['topLeft', 'topRight', 'bottomLeft', 'bottomRight'].forEach(corner => ['info', 'warning'].forEach(kind => ui.toast({ text: corner, corner, kind, duration: 1e6 })));
            """
        );
        Assert.Equal(
            (2, 5),
            (await page.Locator("dialog[open]").CountAsync(), await page.Locator(".tandem-toast").CountAsync())
        );
        await page.Keyboard.PressAsync("Escape");
        await page.Keyboard.PressAsync("Tab");
        await page.Keyboard.PressAsync("Enter");
        await page.WaitForTextAsync("#drawn", "1");
        await page.WaitForEventsAsync("event");
    }

    [Fact]
    public async Task The_browsers_rules_agree_with_the_servers_cases()
    {
        var page = await Fixture.OpenAsync();
        Assert.Equal(
            "[]",
            await page.RunAsync(
                $$"""
                const { validate } = await Tandem.load('forms');
                const cases = {{await File.ReadAllTextAsync(
                    Repository.PathOf("tests/Host/Validation/validation-cases.json")
                )}};
                const passes = (rule, value) => !validate({ 'a[]': [rule] }, { a: [value] })['a.0'];
                return cases.flatMap(({ rule, valid, invalid }) => [...valid.filter(value => !passes(rule, value)), ...invalid.filter(value => passes(rule, value))].map(value => [rule, value]));
                """
            )
        );
    }

    [Fact]
    public async Task A_store_has_middleware_history_derived_values_and_is_kept_and_shared_between_tabs()
    {
        const string Create = """
            window.store = (await Tandem.load('store')).create({
              state: { a: 1, b: 1 }, reducers: { double: state => ({ ...state, a: state.a * 2 }) }, persist: { key: 'k', paths: ['a'] }, sync: 's' });
            """;
        var page = await Fixture.OpenAsync();
        var other = await page.Context.NewPageAsync();
        await other.GotoAsync(page.Url);
        await other.RunAsync(Create);
        Assert.Equal(
            "[2,3,5,9,5,9]",
            await page.RunAsync(
                Create
                    + """
                    const sums = [];
                    store.use((action, next) => action.value !== 13 && next(action));
                    store.derived(['a', 'b'], (a, b) => a + b).subscribe(sum => sums.push(sum));
                    store.dispatch({ type: 'double' }); store.writable('b').update(b => b + 2); store.set('b', 13); store.set('b', 7); store.undo(); store.redo(); store.set('c', 0);
                    return sums;
                    """
            )
        );
        await Eventually(() => other.RunAsync("return store.get();"), state => state == """{"a":2,"b":7,"c":0}""");
        await page.ReloadAsync();
        Assert.Equal("""{"a":2,"b":1}""", await page.RunAsync(Create + "return store.get();"));
    }

    [Fact]
    public async Task A_documents_stores_share_one_subscription_until_the_last_leaves()
    {
        await using var node = await BrowserFixture.StartNodeAsync();
        var hub = node.Services.GetRequiredService<StreamHub>();
        var page = await Fixture.Browser.OpenAsync(Fixture.UrlOf("", node));
        await node.PutAsync("/api/state/doc", new { a = 1 });
        await page.RunAsync(
            "window.doc = (await Tandem.load('store')).document('doc'); window.seen = []; window.stops = ['a', 'b'].map(path => doc.readable(path).subscribe(value => value && seen.push(value)));"
        );
        await Eventually(() => page.RunAsync("return seen;"), seen => seen == "[1]");
        Assert.Single(Assert.Single(hub.Subscribers).Topics);
        await page.RunAsync("doc.writable('b').set(2); stops[0]();");
        await Eventually(() => node.GetAsync("/api/state/doc"), stored => stored["b"] == "2");
        await node.PutAsync("/api/state/doc?path=b", "3");
        await Eventually(() => page.RunAsync("return seen;"), seen => seen == "[1,2,3]");
        await page.RunAsync("stops[1]();");
        await Eventually(() => !hub.Subscribers.Any());
    }

    [Fact]
    public async Task A_key_with_a_hash_is_followed_beside_a_topic_that_is_not_valid()
    {
        var page = await Fixture.OpenAsync();
        await page.RunAsync(
            "(await Tandem.load('bus')).follow('not/valid'); window.room = (await Tandem.load('store')).document('room#1'); room.readable('a').subscribe(() => {});"
        );
        await page.WaitForEventsAsync("sse-connected");
        await Fixture.Node.PutAsync("/api/state/room%231", new { a = 1 });
        await Eventually(() => page.RunAsync("return room.get();"), state => state == """{"a":1}""");
    }

    [Fact]
    public async Task The_bus_orders_filters_and_remembers_what_the_stream_feeds_it()
    {
        var page = await Fixture.OpenAsync();
        await page.RunAsync(
            """
            window.bus = await Tandem.load('bus'); window.seen = [];
            bus.use((event, next) => event.data !== 3 && next(event));
            bus.on('order:*', event => seen.push(`all ${event.data}`));
            bus.once('order:placed', event => seen.push(`once ${event.data}`), { priority: 1 });
            bus.on('*', event => seen.push('even'), { filter: event => event.data % 2 === 0 });
            bus.on('order:placed', () => seen.push('off')); bus.off('order:placed', undefined);
            bus.once('order:p*', event => seen.push(`first ${event.data}`), { priority: 1 });
            bus.follow('order:*'); bus.follow('order:placed');
            """
        );
        await page.WaitForEventsAsync("sse-connected");
        await Fixture.Node.PostAsync(
            "/api/batch",
            new { operations = new[] { 1, 3, 2 }.Select(data => new { @event = new { name = "order:placed", data } }) }
        );
        await Eventually(
            () => page.RunAsync("return [...seen, bus.history().length];"),
            seen => seen == """["first 1","all 1","all 2","even",2]"""
        );
    }
}
