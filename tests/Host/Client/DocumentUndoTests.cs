using Microsoft.Playwright;

namespace Tandem.Tests;

/// <summary>Two people, each in a browser context of their own, on one document. JSON is written with single quotes.</summary>
public sealed class DocumentUndoTests(BrowserFixture stage) : BrowserTestBase(stage)
{
    private readonly string _key = $"undo-{Guid.NewGuid():N}";

    private string Url => $"/api/state/{_key}";

    [Theory]
    [InlineData("{'a':1,'b':1}", "'a', 2", "'b', 2", "{'a':1,'b':2}")]
    [InlineData("{'a':1,'b':1}", "'', { a: 2, b: 1 }", "'b', 2", "{'a':1,'b':2}")]
    [InlineData("{'a':1,'b':1}", "'', { b: 1 }", "'b', 2", "{'a':1,'b':2}")]
    [InlineData("{}", "'p.mine', 1", "'p.theirs', 2", "{'p':{'theirs':2}}")]
    [InlineData("{}", "'l', ['x']", "'l.1', 'y'", "{'l':['y']}")]
    [InlineData("{'l':['a']}", "'l.1', 'x'", "'l', ['z', 'a', 'x', 'y']", "{'l':['z','a','y']}")]
    [InlineData("{'l':['a']}", "'l.1', 'x'", "'l.2', 'x'", "{'l':['a','x']}")]
    [InlineData("{'l':['a','b','c']}", "'l', ['a', 'c']", "'l.2', 'y'", "{'l':['a','b','c','y']}")]
    [InlineData("{'l':[0,0,0]}", "'l.1', 1", "'l.0', 1", "{'l':[1,0,0]}")]
    [InlineData(
        "{'l':[{'id':1,'n':0}]}",
        "'l.0.n', 1",
        "'l', [{ id: 2, n: 1 }, { id: 1, n: 1, t: 1 }]",
        "{'l':[{'id':2,'n':1},{'id':1,'n':0,'t':1}]}"
    )]
    public async Task Undo_and_redo_move_only_the_stores_own_change(
        string start,
        string mine,
        string theirs,
        string undone
    )
    {
        var (me, other) = await OpenBothAsync(start);
        await WriteAsync(me, $"doc.set({mine})", other);
        await WriteAsync(other, $"doc.set({theirs})", me);
        var both = (await Fixture.Node.GetAsync(Url)).Text;

        await me.RunAsync("doc.undo();");
        await AllShowAsync(undone, me, other);
        await me.RunAsync("doc.redo();");
        await AllShowAsync(both, me, other);
        Assert.Equal("[]", await me.RunAsync("return problems;"));
    }

    [Theory]
    [InlineData("{'n':5}", "'n', 6", "doc.writable('n').update(n => n + 1)")]
    [InlineData("{'a':1,'b':1}", "'', { a: 2, b: 2 }", "doc.set('b', 3)")]
    [InlineData("{'l':[]}", "'l.0', { id: 1 }", "doc.set('l.0.note', 'theirs')")]
    [InlineData("{'l':[0,0]}", "'l.0', 1", "doc.set('l', [2, 1])")]
    public async Task An_undo_that_would_erase_the_others_write_is_refused(string start, string mine, string theirs)
    {
        var (me, other) = await OpenBothAsync(start);
        await WriteAsync(me, $"doc.set({mine})", other);
        await WriteAsync(other, theirs, me);
        var both = (await Fixture.Node.GetAsync(Url)).Text;

        await me.RunAsync("doc.undo();");
        await IsRefusedAsync(me);
        await AllShowAsync(both, me, other);
    }

    [Fact]
    public async Task An_undo_does_not_bring_a_deleted_document_back()
    {
        var (me, other) = await OpenBothAsync("{'a':1}");
        await WriteAsync(me, "doc.set('a', 2)", other);
        await Fixture.Node.DeleteAsync(Url);

        await me.RunAsync("doc.undo();");
        await IsRefusedAsync(me);
        (await Fixture.Node.GetAsync(Url)).AssertStatus(404);
    }

    [Theory]
    [InlineData("'l', ['z', 'x']", "{'l':['z']}", "[]")]
    [InlineData("'l.0', 'y'", "{'l':['y']}", "[\"STATE002\"]")]
    public async Task A_write_that_overtakes_the_undo_is_kept(string theirs, string expected, string problems)
    {
        var (me, other) = await OpenBothAsync("{'l':[]}");
        await WriteAsync(me, "doc.set('l.0', 'x')", other);
        var arrived = new TaskCompletionSource();
        var released = new TaskCompletionSource();
        await me.RouteAsync($"**{Url}", async route =>
        {
            arrived.TrySetResult();
            await released.Task;
            await route.ContinueAsync();
        });

        await me.RunAsync("doc.undo();");
        await arrived.Task.WaitAsync(TestTimeout);
        await WriteAsync(other, $"doc.set({theirs})", other);
        released.SetResult();

        await Eventually(() => me.RunAsync("return problems;"), seen => seen == problems);
        await AllShowAsync(expected, me, other);
    }

    [Fact]
    public async Task A_store_that_never_read_the_document_restores_what_its_writes_replaced()
    {
        await Fixture.Node.PutAsync(Url, """{"a":1,"exact":0.12345678901234567890123}""");
        var me = await OpenAsync();

        await me.RunAsync("doc.set('a', 2); doc.set('b', 3); doc.travel(0);");
        var stored = await Eventually(() => Fixture.Node.GetAsync(Url), answer => answer.Header("ETag") == "\"5\"");
        Assert.Equal("""{"a":1,"exact":0.12345678901234567890123}""", stored.Text);
    }

    [Fact]
    public async Task Derived_values_are_left_to_the_server()
    {
        var rule = """{"derived":{"total":{"sum":["prices.*"]}}}""";
        Assert.True((await Fixture.Node.PutAsync($"/api/state-rules/{_key}", rule)).Status < 300);
        var (me, other) = await OpenBothAsync("{'prices':[1,2],'total':3}");
        await WriteAsync(me, "doc.set('', { prices: [10, 2] })", other);
        await WriteAsync(other, "doc.set('prices.1', 20)", me);

        await me.RunAsync("doc.undo();");
        await AllShowAsync("{'prices':[1,20],'total':21}", me, other);
    }

    private static Task<string> IsRefusedAsync(IPage page) =>
        Eventually(() => page.RunAsync("return problems;"), problems => problems == """["STATE002"]""");

    private static bool AreEqual(string expected, string actual) =>
        JsonNode.DeepEquals(JsonNode.Parse(expected.Replace('\'', '"')), JsonNode.Parse(actual));

    private async Task<IPage> OpenAsync()
    {
        var page = await Fixture.OpenAsync();
        await page.RunAsync(
            $$"""
            window.doc = (await Tandem.load('store')).document('{{_key}}');
            window.problems = [];
            document.addEventListener('livecomponent:error', event => problems.push(event.detail.problem.code));
            """
        );
        return page;
    }

    private async Task<(IPage Me, IPage Other)> OpenBothAsync(string start)
    {
        await Fixture.Node.PutAsync(Url, start.Replace('\'', '"'));
        var pages = await Task.WhenAll(OpenAsync(), OpenAsync());
        await Task.WhenAll(pages.Select(page => page.RunAsync("doc.subscribe('', () => {});")));
        await AllShowAsync(start, pages);
        return (pages[0], pages[1]);
    }

    private async Task WriteAsync(IPage writer, string script, IPage watcher)
    {
        var before = await Fixture.Node.GetAsync(Url);
        await writer.RunAsync(script);
        var after = await Eventually(() => Fixture.Node.GetAsync(Url), answer => answer.Text != before.Text);
        await AllShowAsync(after.Text, watcher);
    }

    private async Task AllShowAsync(string expected, params IPage[] pages)
    {
        await Eventually(() => Fixture.Node.GetAsync(Url), stored => AreEqual(expected, stored.Text));
        foreach (var page in pages)
        {
            await Eventually(() => page.RunAsync("return doc.get();"), shown => AreEqual(expected, shown));
        }
    }
}
