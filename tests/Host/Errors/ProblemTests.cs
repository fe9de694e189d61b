using System.Net.Sockets;
using System.Text;

namespace Tandem.Tests;

public sealed class ProblemTests
{
    private static readonly ErrorCode OutOfStock = new("SHOP001", "shop", "Out of stock")
    {
        HttpStatus = 409,
        Severity = ErrorSeverity.Info,
    };

    [Fact]
    public async Task Production_hides_internals_and_gives_an_error_id_that_leads_to_them()
    {
        await using var node = await StartAsync();
        var problem = (await node.GetAsync("/broken/7")).AssertProblem(500, "SYS001");
        Assert.Equal(
            [
                "category",
                "code",
                "detail",
                "errorId",
                "help",
                "message",
                "recovery",
                "status",
                "title",
                "traceId",
                "type",
            ],
            problem.Json.AsObject().Select(member => member.Key).Order()
        );
        Assert.DoesNotContain("ledger", problem.Text);

        var stored = await Eventually(
            () => node.GetAsync($"/api/errors/events/{problem["errorId"]}"),
            reply => reply["patternId"] is not null
        );
        Assert.Equal(
            (problem["traceId"], "GET /broken/{id}", "key:admin", "127.0.0.1"),
            (
                stored["traceId"],
                stored["context.request.route"],
                stored["context.request.user"],
                stored["context.request.address"]
            )
        );
        Assert.Equal(
            (Environment.MachineName, "eu", null),
            (stored["context.system.machine"], stored["context.metadata.region"], stored["context.debug"])
        );
        Assert.Contains("ledger", stored["stackTrace"]);
        Assert.Equal(
            problem["errorId"],
            (await node.GetAsync($"/api/errors/patterns/{stored["patternId"]}/events"))["items.0.id"]
        );
        Assert.DoesNotContain("hunter2", await node.Database.DumpAsync() + string.Concat(node.Log));
    }

    [Fact]
    public async Task Development_adds_the_hint_the_context_and_the_stack_but_no_secret()
    {
        await using var node = await StartAsync("Development");
        var problem = (await node.GetAsync("/broken/7")).AssertProblem(500, "SYS001", "ledger");
        Assert.Equal((ErrorCodes.Unexpected.Hint, "SELECT 1"), (problem["hint"], problem["context.debug.sql"]));
        Assert.Contains(nameof(ProblemTests), problem["stack"]);
        Assert.DoesNotContain("hunter2", problem.Text);
    }

    [Fact]
    public async Task Messages_follow_accept_language_then_the_default_then_English()
    {
        await using var node = await StartAsync(settings: "Errors:DefaultLanguage=de");
        async Task<string> SaidAsync(string path, string languages)
        {
            var reply = await node.GetAsync(path, $"Accept-Language: {languages}");
            return $"{reply.Header("Content-Language")}|{reply["title"]}|{reply["message"]}|{reply["help"]}";
        }

        Assert.Equal(
            "en|Not found|We could not find “x”.|Check what you sent, then try again.",
            await SaidAsync("/api/state/x", "de;q=0.5, fr, en-GB;q=0.8")
        );
        Assert.Equal(
            "de|Nicht gefunden|„x“ wurde nicht gefunden.|Prüfen Sie Ihre Angaben und versuchen Sie es erneut.",
            await SaidAsync("/api/state/x", "fr, en;q=0")
        );
        Assert.StartsWith("de|Nicht gefunden|Nicht gefunden|", await SaidAsync("/api/nothing", "\"broken"));
        Assert.StartsWith("fr|Épuisé|Il ne reste plus de <b>thé</b>.|", await SaidAsync("/stock", "fr-CH"));
        Assert.StartsWith("en|Out of stock|Out of stock|", await SaidAsync("/stock", "es"));
    }

    [Fact]
    public async Task A_browser_gets_a_page_on_which_text_stays_text()
    {
        await using var node = await StartAsync();
        await using var browser = await Browser.StartAsync();
        var page = await browser.OpenAsync("about:blank");
        await page.SetExtraHTTPHeadersAsync(
            new Dictionary<string, string>
            {
                ["Authorization"] = $"Bearer {ApiClient.AdminKey}",
                ["Accept-Language"] = "fr",
            }
        );
        Assert.Equal(409, (await page.GotoAsync($"{node.Url}/stock"))!.Status);
        Assert.Contains("Il ne reste plus de <b>thé</b>.", await page.InnerTextAsync("main"));
        await page.SetExtraHTTPHeadersAsync(
            new Dictionary<string, string>
            {
                ["Authorization"] = $"Bearer {ApiClient.AdminKey}",
                ["Accept-Language"] = "de",
            }
        );
        await page.GotoAsync($"{node.Url}/broken/1");
        Assert.Equal("Unerwarteter Fehler", await page.InnerTextAsync("h1"));
        await Browser.CaptureAsync(page, "error");
    }

    [Fact]
    public async Task The_catalogue_lists_Tandems_codes_and_the_apps()
    {
        await using var node = await StartAsync();
        var codes = (await node.GetAsync("/api/errors/codes")).Items.ToDictionary(code => (string)code!["id"]!);
        Assert.Equal(ErrorCodes.All.Count() + 1, codes.Count);
        Assert.Equal("shop", (string?)codes["SHOP001"]!["category"]);
        Assert.Contains(
            "\"severity\":\"critical\",\"httpStatus\":503,\"recoverable\":true,\"retryDelay\":\"1s\",\"recovery\":\"retry\"",
            codes["DB001"]!.ToJsonString()
        );

        var messages = node.Services.GetRequiredService<FriendlyMessages>();
        Assert.All(ErrorCodes.All, code => Assert.True(messages.Has("en", code) && messages.Has("de", code), code.Id));

        using var clashing = new OfflineServices(tandem => tandem.AddErrorCode(OutOfStock with { Id = "DB001" }));
        Assert.Contains("same id", Assert.Throws<TandemException>(clashing.Get<ErrorCatalog>).Message);
    }

    [Fact]
    public async Task Refusals_are_security_events_under_their_OWASP_names()
    {
        await using var node = await StartAsync();
        await node.WithToken("tdm_not_a_key_at_all_0123456789").GetAsync("/api/state");
        await (await node.WithKeyAsync("jobs:read")).GetAsync("/api/state/x");
        await node.WithToken(null).PostAsync("/_tandem/sign-out");
        Assert.Equal("3", (await node.GetAsync("/limited")).AssertProblem(429, "SEC003").Header("Retry-After"));

        Assert.Equal(
            [
                "authn_login_fail:unknown,GET /api/state",
                "authz_fail:key:1,GET /api/state/x",
                "malicious_csrf:anonymous:127.0.0.1,POST /_tandem/sign-out",
                "excess_rate_limit_exceeded:key:admin,GET /limited",
            ],
            node.Log.Where(line =>
                    line.StartsWith("Warning", StringComparison.Ordinal)
                    && line.Contains(" from 127.0.0.1", StringComparison.Ordinal)
                )
                .Select(line => line["Warning: ".Length..line.IndexOf(" from", StringComparison.Ordinal)])
        );
        Assert.DoesNotContain("tdm_", string.Concat(node.Log));
    }

    [Fact]
    public async Task A_client_that_hangs_up_is_no_error()
    {
        var ended = 0;
        TaskCompletionSource entered = new();
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Map = app =>
                {
                    app.Use(
                        async (context, next) =>
                        {
                            entered.TrySetResult();
                            await next(context);
                            Interlocked.Increment(ref ended);
                        }
                    );
                    app.MapGet("/slow", (CancellationToken token) => Task.Delay(Timeout.Infinite, token)).WithTandem();
                },
            }
        );
        foreach (
            var request in new[]
            {
                "GET /slow HTTP/1.1\r\n{0}\r\n",
                "PUT /api/state/cut HTTP/1.1\r\n{0}Content-Length: 100\r\n\r\n[1,",
            }
        )
        {
            entered = new();
            using var client = new TcpClient("127.0.0.1", new Uri(node.Url).Port);
            await client
                .GetStream()
                .WriteAsync(
                    Encoding.ASCII.GetBytes(
                        request.Replace(
                            "{0}",
                            $"Host: x\r\nAuthorization: Bearer {ApiClient.AdminKey}\r\n",
                            StringComparison.Ordinal
                        )
                    )
                );
            await entered.Task;
        }

        await Eventually(() => ended == 2);
        Assert.DoesNotContain(node.Log, line =>
            line.StartsWith("Error", StringComparison.Ordinal) || line.Contains("SYS00", StringComparison.Ordinal)
        );
        (await node.GetAsync("/api/state/cut")).AssertStatus(404);
    }

    private static Task<Node> StartAsync(string environment = "Production", params string[] settings) =>
        Node.StartAsync(
            new NodeOptions
            {
                Environment = environment,
                Settings = settings,
                Tandem = tandem =>
                    tandem.AddErrorMessage(
                        OutOfStock,
                        "fr",
                        new(Title: "Épuisé", Message: "Il ne reste plus de {sku}.")
                    ),
                Map = app =>
                {
                    var routes = app.MapGroup("").WithTandem();
                    routes.MapGet("/stock", () => Reserve("<b>thé</b>"));
                    routes.MapGet("/limited", void () =>
                        throw new TandemException(ErrorCodes.RateLimited).WithRetryDelay(TimeSpan.FromSeconds(2.5))
                    );
                    routes.MapGet("/broken/{id}", void () =>
                        throw new TandemException(
                            ErrorCodes.Unexpected,
                            "The ledger at https://ann:hunter2@bank/ is off."
                        )
                            .WithData("login", new { Password = "hunter2" })
                            .WithDebug("sql", "SELECT 1")
                            .WithMetadata("region", "eu")
                    );
                },
            }
        );

    private static void Reserve(string sku)
    {
        throw new TandemException(OutOfStock, $"No stock of {sku} is left.")
            .WithOperation("reserve", "inventory")
            .WithData("sku", sku);
    }
}
