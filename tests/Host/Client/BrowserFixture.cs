using Microsoft.Playwright;

namespace Tandem.Tests;

/// <summary>A node with views, and Chromium. Its pages forbid inline scripts and styles, and eval.</summary>
public sealed class BrowserFixture : IAsyncLifetime
{
    private const string PageStyle = ".scroller { height: 50px; overflow: auto } .tall { height: 3000px }";

    // Notes in window.heard each event that a script dispatches, and each policy violation or uncaught error.
    private const string PageScript = """
        window.heard = [];
        const dispatch = EventTarget.prototype.dispatchEvent;
        EventTarget.prototype.dispatchEvent = function (event) {
            heard.push(event.type.replace('livecomponent:', ''));
            return dispatch.call(this, event);
        };
        addEventListener('securitypolicyviolation', () => heard.push('violation'));
        addEventListener('error', event => heard.push(`violation ${event.message}`));
        Tandem.configure({ pollEvery: 200 });
        """;

    private const string PageHead =
        """<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="/page.css">"""
        + """<script src="/_tandem/tandem.js"></script><script src="/page.js"></script>""";

    private static long _ticks;

    internal Node Node { get; private set; } = null!;

    internal Browser Browser { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Node = await StartNodeAsync();
        Browser = await Browser.StartAsync();
    }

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
                Build = builder => ConfigureHost(builder, url),
                Map = MapPages,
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
        await page.WaitForEventsAsync("sse-connected");
        return page;
    }

    private static void ConfigureHost(WebApplicationBuilder builder, string? url)
    {
        if (url is not null)
        {
            builder.Configuration["urls"] = url;
        }

        var razorPages = builder.Services.AddRazorPages(pages => pages.RootDirectory = "/Host/Client/Views");
        razorPages.AddApplicationPart(typeof(BrowserFixture).Assembly);
    }

    private static void MapPages(WebApplication app)
    {
        app.MapRazorPages();
        app.MapPoll("clock", () => new { ticks = Interlocked.Increment(ref _ticks) }).Every("200ms");
        app.MapGet("/page.css", () => Results.Text(PageStyle, "text/css"));
        app.MapGet("/page.js", () => Results.Text(PageScript, "text/javascript"));
        app.MapGet("/page", (string body, HttpResponse response) =>
        {
            response.Headers.ContentSecurityPolicy = "default-src 'self'";
            return Results.Text($"{PageHead}<body>{body}", "text/html");
        });
    }
}
