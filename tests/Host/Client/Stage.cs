using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Playwright;

namespace Tandem.Tests;

public sealed record PadState(
    int Count = 0,
    [Bindable, MaxLength(30)] string Text = "",
    [Bindable] string Late = "",
    string Sent = "",
    JsonElement? Kept = null
);

public sealed record Badge(int Count = 0);

[
    Component("pad", Shared = true, AnyoneUnmounts = true, View = typeof(PadView)),
    AllowAnonymous,
    Uploads(MaxBytes = 3 << 20)
]
internal sealed class Pad : Component<PadState>
{
    [Mount]
    public PadState Start(int count = 0) => Initial with { Count = count };

    [Action]
    public ActionOutcome<PadState> Add() => WithResult(State with { Count = State.Count + 1 }, "added");

    [Action]
    public PadState Fail() => throw new TandemException(ErrorCodes.Conflict, $"<img src=x> at {State.Count}");

    [Action, RateLimit(1, "1h")]
    public PadState Keep(JsonElement value) => State with { Kept = value };

    [Action]
    public PadState Send(string email, [Range(18, 130)] int age = 18, Upload? file = null) =>
        State with
        {
            Sent = $"{email} {age} {State.Text}{State.Late} {file?.Length}",
        };

    [Action]
    public void Hint() => Show(new Tooltip("#text", "<i>Type here</i>"));

    [Action]
    public void Ask() => Show(new Dialog("<b>Sure?</b>", Kind: DialogKind.Confirm) { Action = "add" });
}

[Component("box", View = typeof(BoxView)), AllowAnonymous]
internal sealed class Box : Component<Badge>
{
    [Action]
    public Badge Bump() => new(State.Count + 1);
}

/// <summary>A node with views, and Chromium. Its pages forbid inline scripts and styles, and eval.</summary>
public sealed class Stage : IAsyncLifetime
{
    private static long _ticks;

    internal Node Node { get; private set; } = null!;

    internal Browser Browser { get; private set; } = null!;

    public async ValueTask InitializeAsync() => (Node, Browser) = (await StartNodeAsync(), await Browser.StartAsync());

    public async ValueTask DisposeAsync()
    {
        await Browser.DisposeAsync();
        await Node.DisposeAsync();
    }

    internal static Task<Node> StartNodeAsync(TestDatabase? database = null, string? url = null) =>
        Node.StartAsync(
            new NodeOptions
            {
                Database = database,
                Settings = ["Auth:Anonymous=state:read,state:write,events:read,polls:read"],
                Tandem = tandem => tandem.AddType(typeof(Pad)).AddType(typeof(Box)),
                Build = builder =>
                {
                    builder.Configuration["urls"] = url ?? builder.Configuration["urls"];
                    builder
                        .Services.AddRazorPages(pages => pages.RootDirectory = "/Host/Client/Views")
                        .AddApplicationPart(typeof(Stage).Assembly);
                },
                Map = app =>
                {
                    app.MapRazorPages();
                    app.MapPoll("clock", () => new { ticks = Interlocked.Increment(ref _ticks) }).Every("200ms");
                    app.MapGet("/page.css", () =>
                        Results.Text(".scroller { height: 50px; overflow: auto } .tall { height: 3000px }", "text/css")
                    );
                    app.MapGet("/page.js", () => Results.Text(
                            """
                            window.heard = [];
                            const dispatch = EventTarget.prototype.dispatchEvent;
                            EventTarget.prototype.dispatchEvent = function (event) { heard.push(event.type.replace('livecomponent:', '')); return dispatch.call(this, event); };
                            addEventListener('securitypolicyviolation', () => heard.push('violation'));
                            addEventListener('error', event => heard.push(`violation ${event.message}`));
                            Tandem.configure({ pollEvery: 200 });
                            """,
                            "text/javascript"
                        ));
                    app.MapGet("/page", (string body, HttpResponse response) =>
                    {
                        response.Headers.ContentSecurityPolicy = "default-src 'self'";
                        return Results.Text(
                            $"""<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="/page.css"><script src="/_tandem/tandem.js"></script><script src="/page.js"></script><body>{body}""",
                            "text/html"
                        );
                    });
                },
            }
        );

    internal static string Embed(string id) => $"""<div data-tandem="{id}"></div>""";

    internal string UrlOf(string body, Node? node = null) =>
        $"{(node ?? Node).Url}/page?body={Uri.EscapeDataString(body)}";

    internal Task<IPage> OpenAsync(string body = "") => Browser.OpenAsync(UrlOf(body));

    /// <summary>A page with one pad, once that is live.</summary>
    internal async Task<IPage> OpenPadAsync(string id, Node? node = null)
    {
        var page = await Browser.OpenAsync(UrlOf(Embed(id), node));
        await page.HeardAsync("sse-connected");
        return page;
    }
}

internal static class Watching
{
    public static Task ShowsAsync(this IPage page, string selector, string text) =>
        Assertions.Expect(page.Locator(selector)).ToHaveTextAsync(text);

    public static Task HeardAsync(this IPage page, string names) =>
        Eventually(
            () => page.EvaluateAsync<string>("heard.join(' ')"),
            heard =>
                !names.Split(' ').Except(heard.Split(' ')).Any()
                && !heard.Contains("violation", StringComparison.Ordinal),
            names
        );

    /// <summary>Runs statements in an async function, and returns what that does as JSON.</summary>
    public static Task<string> RunAsync(this IPage page, string script) =>
        page.EvaluateAsync<string>($"(async () => {{ {script} }})().then(value => JSON.stringify(value ?? null))")
            .WaitAsync(Patience);

    /// <summary>Lets requests reach the server, and holds their replies until the returned function is called.</summary>
    public static async Task<Func<Task>> HoldRepliesAsync(this IPage page, string glob)
    {
        var arrived = new TaskCompletionSource();
        var released = new TaskCompletionSource();
        await page.RouteAsync(glob, async route =>
        {
            var response = await route.FetchAsync();
            arrived.TrySetResult();
            await released.Task;
            await route.FulfillAsync(new() { Response = response });
        });
        return async () =>
        {
            await arrived.Task.WaitAsync(Patience);
            released.TrySetResult();
        };
    }
}

[CollectionDefinition(nameof(Stage))]
public sealed class OneStage : ICollectionFixture<Stage>;

/// <summary>Tests that take turns on the stage, and leave no tab open.</summary>
[Collection(nameof(Stage))]
public abstract class OnStage(Stage stage) : IAsyncLifetime
{
    protected Stage Stage => stage;

    public ValueTask InitializeAsync() => default;

    public async ValueTask DisposeAsync()
    {
        await stage.Browser.CloseTabsAsync();
        GC.SuppressFinalize(this);
    }
}
