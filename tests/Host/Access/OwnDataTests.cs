using System.Globalization;
using CsCheck;
using Microsoft.Extensions.Logging;
using Microsoft.Playwright;

namespace Tandem.Tests;

/// <summary>An app whose users talk to Tandem directly, each with the token of an identity provider.</summary>
public sealed class OwnDataTests
{
    private static readonly string[] Settings =
    [
        "Auth:Jwt:Audience=shop",
        "Auth:Jwt:Issuer=idp",
        $"Auth:Jwt:SigningKey={AccessTests.SigningKey}",
        "Auth:Authenticated=state:read:user.{sub}.*,state:write:user.{sub}.*",
        "Auth:PermissionClaims=realm_access.roles,resource_access.my.app.roles",
    ];

    [Fact]
    public void No_two_subjects_reach_one_key()
    {
        string[] grants = ["user.{sub}", "user.{sub}.*", "note:{sub}:*"];
        var subject = Gen.Select(
                Gen.OneOfConst("", "a", "001234", "001234.0123456789abcdef0123456789abcdef"),
                Gen.String[Gen.Char["a.:*~2E/é0"], 0, 5]
            )
            .Select(parts => parts.Item1 + parts.Item2);
        Gen.Select(subject, subject)
            .Where(pair => pair.Item1 != pair.Item2)
            .ForAll(pair =>
            {
                var first = SubjectPatterns.Expand(grants, SubjectPatterns.Spell(pair.Item1, grants));
                var second = SubjectPatterns.Expand(grants, SubjectPatterns.Spell(pair.Item2, grants));
                Assert.DoesNotContain(first, mine => second.Any(theirs => Names.PatternsOverlap(mine, theirs)));
                Assert.Null(Names.FindNameError(first[0]));
            });
    }

    [Theory]
    [InlineData("7c9e6679-7425-40de-944b-e07fc1f90ae7", null)]
    [InlineData("google-oauth2|108234", null)]
    [InlineData("user_2NNEqL2nrIRdJ194", null)]
    [InlineData("f:7c9e6679:ann", null)]
    [InlineData("001234.0123456789abcdef0123456789abcdef.1234", null)]
    [InlineData("bob@x.co", "bob@x~2Eco")]
    [InlineData("*", "~2A")]
    public void Providers_ids_stay_as_they_are(string subject, string? spelling) =>
        Assert.Equal(spelling ?? subject, SubjectPatterns.Spell(subject, ["user.{sub}.*"]));

    [Theory]
    [InlineData("state:read:user.{sub}*")]
    [InlineData("state:read:*.{sub}.a")]
    [InlineData("state:read:user-{sub}-*")]
    [InlineData("state:raed:user.{sub}.*")]
    [InlineData("admin")]
    public void A_grant_that_cannot_keep_users_apart_is_refused(string grant)
    {
        var errors = new FieldErrors();
        new AuthSettings { Authenticated = [grant] }.Check(errors);
        Assert.True(errors.HasErrors);
    }

    [Fact]
    public async Task Each_user_has_their_own_documents_and_permissions_come_from_nested_claims()
    {
        await using var node = await Node.StartAsync(Settings);
        var bob = node.WithToken(TokenOf("bob@x.co"));
        var other = node.WithToken(TokenOf("bob@x.co.uk"));
        var key = $"user.{(await other.GetAsync("/api/caller"))["sub"]}.note";

        (await other.PutAsync($"/api/state/{key}", "1")).AssertStatus(201);
        (await bob.GetAsync($"/api/state/{key}")).AssertStatus(403);
        Assert.Empty((await bob.GetAsync("/api/state?values=true")).Items);
        (await node.WithToken(null).GetAsync("/api/state")).AssertStatus(401);

        var claims = new Dictionary<string, object>
        {
            ["sub"] = "ann",
            ["realm_access"] = System.Text.Json.JsonElement.Parse("""{"roles": ["jobs:read", "Site Admin"]}"""),
            ["resource_access"] = System.Text.Json.JsonElement.Parse(
                """{"my.app": {"roles": ["polls:read"]}, "other": {"roles": ["admin"]}}"""
            ),
        };
        var ann = node.WithToken(AccessTests.Token(claims: claims));
        Assert.Equal(
            (200, 200, 403),
            (
                (await ann.GetAsync("/api/jobs")).Status,
                (await ann.GetAsync("/api/polls")).Status,
                (await ann.GetAsync("/api/keys")).Status
            )
        );
    }

    [Fact]
    public async Task A_refused_token_is_told_why_and_one_without_an_audience_counts_by_its_client()
    {
        await using var node = await Node.StartAsync(Settings);
        Task<ApiResponse> CallAsync(string token) => node.WithToken(token).GetAsync("/api/caller");
        static string Cognito(string client, string? audience = null) =>
            AccessTests.Token(audience: audience!, claims: new() { ["sub"] = "a", ["client_id"] = client });

        (await CallAsync(AccessTests.Token(audience: "other"))).AssertProblem(401, "AUTH002", "audience");
        (await CallAsync(AccessTests.Token(issuer: "other"))).AssertProblem(401, "AUTH002", "another issuer");
        (await CallAsync(AccessTests.Token(minutes: -5))).AssertProblem(401, "AUTH002", "has expired");
        (await CallAsync(AccessTests.Token(key: new string('x', 40)))).AssertProblem(401, "AUTH002", "signature");
        (await CallAsync(Cognito("shop"))).AssertStatus(200);
        (await CallAsync(Cognito("other"))).AssertProblem(401, "AUTH002", "audience");
        (await CallAsync(Cognito("shop", audience: "other"))).AssertProblem(401, "AUTH002", "audience");
    }

    [Fact]
    public async Task A_token_without_a_subject_is_no_user()
    {
        await using var node = await Node.StartAsync(Settings);

        (await node.WithToken(TokenOf("")).GetAsync("/api/caller")).AssertProblem(401, "AUTH002", "no 'sub' claim");

        var app = node.WithToken(AccessTests.Token(claims: new() { ["client_id"] = "ann" }));
        Assert.Equal("~client-ann", (await app.GetAsync("/api/caller"))["sub"]);
        (await app.GetAsync("/api/state/user.ann.note")).AssertStatus(403);
    }

    [Fact]
    public async Task An_outage_of_the_issuer_is_a_503_that_reaches_the_inbox()
    {
        await using var issuer = await TargetServer.StartAsync(_ => 500);
        await using var node = await Node.StartAsync("Auth:Jwt:Audience=shop", $"Auth:Jwt:Authority={issuer.Url}");

        var reply = await node.WithToken(AccessTests.Token(issuer: issuer.Url)).GetAsync("/api/state");

        Assert.NotNull(reply.AssertProblem(503, "AUTH003").Header("Retry-After"));
        (await node.WithToken("not-a-token").GetAsync("/api/state")).AssertStatus(401);
        await node.WaitForErrorPatternsAsync(patterns =>
            patterns.Any(pattern => (string?)pattern!["code"] == "AUTH003")
        );
    }

    [Fact]
    public async Task A_ticket_opens_only_streams_and_later_serves_only_reconnects_and_is_never_logged()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Settings = Settings,
                Build = builder =>
                    builder.Logging.AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.Information),
            }
        );
        await using var peer = await node.StartPeerAsync();
        var ticket = (await node.WithToken(TokenOf("ann")).PostAsync("/api/stream/tickets")).AssertStatus(201)[
            "ticket"
        ]!;
        async Task<int> OpenAsync(Node server, string topics, params string[] headers)
        {
            using var response = await server
                .WithToken(null)
                .OpenAsync("GET", $"/api/stream?topics={topics}&ticket={ticket}", null, headers);
            return (int)response.StatusCode;
        }

        Assert.Equal(
            (200, 200, 403),
            (
                await OpenAsync(node, "state:user.ann.a"),
                await OpenAsync(peer, "state:user.ann.a"),
                await OpenAsync(node, "state:user.bob.a")
            )
        );
        (await node.WithToken(null).GetAsync($"/api/state?ticket={ticket}")).AssertStatus(401);
        (await node.WithToken(ticket).GetAsync("/api/state")).AssertStatus(401);
        (await node.WithToken(null).PostAsync("/api/stream/tickets")).AssertStatus(401);

        await node.Database.Sql.ExecuteAsync("UPDATE tandem.stream_ticket SET opens_until = now()");
        Assert.Equal(
            (401, 200),
            (await OpenAsync(node, "state:user.ann.a"), await OpenAsync(node, "state:user.ann.a", "Last-Event-ID: 0"))
        );
        await node.Database.Sql.ExecuteAsync("UPDATE tandem.stream_ticket SET reconnect_until = now()");
        Assert.Equal(401, await OpenAsync(node, "state:user.ann.a", "Last-Event-ID: 0"));

        Assert.Contains(node.Log, line => line.Contains("ticket=hidden", StringComparison.Ordinal));
        Assert.DoesNotContain(node.Log, line => line.Contains(ticket, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_keys_rate_limit_holds_across_nodes_and_its_ticket_ends_with_it()
    {
        await using var node = await Node.StartAsync();
        await using var peer = await node.StartPeerAsync();
        var key = await node.PostAsync(
            "/api/keys",
            """{"name": "slow", "permissions": ["state:read"], "rateLimit": {"limit": 2, "per": "1d"}}"""
        );

        var ticket = (await node.WithToken(key["key"]).PostAsync("/api/stream/tickets"))["ticket"];
        (await peer.WithToken(key["key"]).GetAsync("/api/state")).AssertStatus(200);
        var refused = (await node.WithToken(key["key"]).GetAsync("/api/state")).AssertProblem(429, "SEC003");

        Assert.InRange(int.Parse(refused.Header("Retry-After")!, CultureInfo.InvariantCulture), 86_000, 86_400);
        Assert.Contains("""{"limit":2,"per":"1d"}""", (await node.GetAsync("/api/keys")).Text);
        await node.DeleteAsync($"/api/keys/{key.Id}");
        await Eventually(
            () => node.WithToken(null).GetAsync($"/api/stream?topics=state:a&ticket={ticket}"),
            reply => reply.Status == 401
        );
    }

    [Fact]
    public async Task The_guides_page_shows_each_user_their_own_live_list_from_another_origin()
    {
        var html = await File.ReadAllTextAsync(Repository.PathOf("samples/Todos/index.html"));
        var server = "";
        await using var site = await TargetServer.StartAsync(
            (context, _) =>
            {
                context.Response.ContentType = "text/html";
                return context.Response.WriteAsync(
                    html.Replace("http://127.0.0.1:5080", server, StringComparison.Ordinal)
                );
            }
        );
        await using var node = await Node.StartAsync([.. Settings, $"Http:CorsOrigins={site.Url}"]);
        server = node.Url;
        await using var browser = await Browser.StartAsync();
        var laptop = await browser.OpenAsync($"{site.Url}/#access_token={TokenOf("bob@x.co.uk")}");
        var phone = await browser.OpenAsync($"{site.Url}/#access_token={TokenOf("bob@x.co.uk")}");
        var stranger = await browser.OpenAsync($"{site.Url}/#access_token={TokenOf("bob@x.co")}");
        static ILocator ItemsOf(IPage page) => page.Locator("li span");

        await AddAsync(laptop, "<b>Buy tea</b>");
        await AddAsync(stranger, "Walk");
        await Assertions.Expect(ItemsOf(phone)).ToHaveTextAsync(["<b>Buy tea</b>"]);
        await Assertions.Expect(ItemsOf(stranger)).ToHaveTextAsync(["Walk"]);
        await Browser.CaptureAsync(phone, "todos");

        // The browser reconnects by itself, with a ticket that would open no new stream.
        await node.Database.Sql.ExecuteAsync("UPDATE tandem.stream_ticket SET opens_until = now()");
        foreach (var subscriber in node.Services.GetRequiredService<StreamHub>().Subscribers)
        {
            subscriber.End();
        }

        await phone.GetByRole(AriaRole.Button, new() { Name = "Done" }).ClickAsync();
        await Assertions.Expect(ItemsOf(laptop)).ToHaveCountAsync(0);
        Assert.Equal(3, await node.Database.CountAsync("tandem.stream_ticket"));
    }

    private static async Task AddAsync(IPage page, string text)
    {
        await page.GetByLabel("To do").FillAsync(text);
        await page.GetByRole(AriaRole.Button, new() { Name = "Add" }).ClickAsync();
    }

    private static string TokenOf(string subject) => AccessTests.Token(claims: new() { ["sub"] = subject });
}
