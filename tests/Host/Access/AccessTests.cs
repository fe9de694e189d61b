using System.Security.Claims;
using System.Text;
using Microsoft.AspNetCore.Authentication;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Tandem.Tests;

public sealed class AccessTests(SharedNode shared) : IClassFixture<SharedNode>
{
    internal const string SigningKey = "a-signing-key-that-is-long-enough-for-hs256";

    private readonly Node _node = shared.Node;

    [Fact]
    public async Task A_pattern_narrows_reads_lists_and_batches_item_by_item()
    {
        var narrow = await _node.WithKeyAsync(
            "state:read:public.*",
            "state:write:public.inbox",
            "events:read:news:*",
            "jobs:write:mail",
            "jobs:read:mail"
        );
        foreach (var name in new[] { "public.a", "publicXa", "secret" })
        {
            await _node.PutAsync($"/api/state/{name}", "1");
            await _node.PostAsync("/api/events", new { name = name == "secret" ? name : $"news:{name}" });
        }

        (await narrow.GetAsync("/api/state/public.a")).AssertStatus(200);
        (await narrow.GetAsync("/api/state/secret")).AssertProblem(403, "AUTHZ001", "state:read for 'secret'");
        Assert.Equal("public.a", (string?)Assert.Single((await narrow.GetAsync("/api/state")).Items)!["key"]);
        Assert.Equal(2, (await narrow.GetAsync("/api/events")).Items.Count);

        var refused = await narrow.PostAsync(
            "/api/batch",
            """{"operations": [{"state": {"key": "public.inbox", "value": 1}}, {"state": {"key": "secret", "value": 2}}]}"""
        );
        Assert.Equal("1", refused.AssertStatus(403)["index"]);
        (await _node.GetAsync("/api/state/public.inbox")).AssertStatus(404);

        var theirs = await _node.EnqueueAsync(
            new
            {
                kind = "noop",
                delay = "1h",
                uniqueKey = "theirs",
            }
        );
        var mine = await narrow.EnqueueAsync(new { kind = "noop", queue = "mail" });
        Assert.Equal(mine, (string?)Assert.Single((await narrow.GetAsync("/api/jobs")).Items)!["id"]);
        (await narrow.GetJobAsync(theirs)).AssertStatus(403);
        (await narrow.PostAsync("/api/jobs", new { kind = "noop" })).AssertStatus(403);
        (
            await narrow.PostAsync(
                "/api/jobs",
                new
                {
                    kind = "noop",
                    queue = "mail",
                    uniqueKey = "theirs",
                }
            )
        ).AssertStatus(403);
        (
            await narrow.PostAsync(
                "/api/jobs",
                new
                {
                    kind = "event",
                    queue = "mail",
                    args = new { name = "secret" },
                }
            )
        ).AssertProblem(403, "AUTHZ001", "events:write");
    }

    [Fact]
    public async Task A_key_is_stored_hashed_and_revoked_on_every_node()
    {
        await using var peer = await _node.StartPeerAsync();
        var created = (
            await _node.PostAsync(
                "/api/keys",
                new { name = "ci", permissions = new[] { "State:Read" } },
                "Idempotency-Key: new-key"
            )
        ).AssertStatus(201);
        var key = created["key"]!;
        Assert.Matches(@"^\w{40,}$", key);
        Assert.DoesNotContain(key, await _node.Database.DumpAsync() + (await _node.GetAsync("/api/keys")).Text);
        Assert.Equal(
            0,
            await _node.Database.CountAsync(
                "tandem.idempotency WHERE position(convert_to(@key, 'UTF8') IN reply) > 0",
                new { key }
            )
        );
        (await peer.WithToken(key).GetAsync("/api/state")).AssertStatus(200);

        (await _node.DeleteAsync($"/api/keys/{created.Id}")).AssertStatus(204);
        (await _node.WithToken(key).GetAsync("/api/state")).AssertStatus(401);
        await Eventually(() => peer.WithToken(key).GetAsync("/api/state"), reply => reply.Status == 401);
    }

    [Fact]
    public async Task A_key_stops_working_when_it_expires_and_a_mistyped_permission_gets_a_suggestion()
    {
        var created = await _node.PostAsync(
            "/api/keys",
            new
            {
                name = "brief",
                permissions = new[] { "admin" },
                expiresAt = DateTimeOffset.UtcNow.AddHours(1),
            }
        );
        await _node.Database.Sql.ExecuteAsync("UPDATE tandem.api_key SET expires_at = now() WHERE name = 'brief'");
        (await _node.WithToken(created["key"]).GetAsync("/api/state")).AssertStatus(401);

        (
            await _node.PostAsync(
                "/api/keys",
                new
                {
                    name = "past",
                    permissions = new[] { "admin" },
                    expiresAt = "2020-01-01T00:00:00Z",
                }
            )
        ).AssertProblem(400, "VAL001", "future");
        Assert.Equal(
            "state:read",
            (
                await _node.PostAsync("/api/keys", new { name = "typo", permissions = new[] { "stat:read" } })
            ).AssertStatus(400)["suggestions.0"]
        );
    }

    [Fact]
    public async Task Anonymous_callers_get_what_the_setting_grants_and_must_send_JSON_as_JSON()
    {
        await using var node = await Node.StartAsync("Auth:Anonymous=state:read:public.*,state:write:public.votes");
        var anonymous = node.WithToken(null);
        (await anonymous.PutAsync("/api/state/public.votes", "1", "Content-Type: text/plain")).AssertProblem(
            415,
            "HTTP003"
        );
        (await anonymous.PutAsync("/api/state/public.votes", "1")).AssertStatus(201);
        (await anonymous.GetAsync("/api/state/public.votes")).AssertStatus(200);
        (await anonymous.GetAsync("/api/state/private")).AssertStatus(401);
    }

    [Fact]
    public async Task A_JWT_is_checked_and_its_claims_are_its_permissions()
    {
        await using var node = await Node.StartAsync(
            $"Auth:Jwt:SigningKey={SigningKey}",
            "Auth:Jwt:Issuer=idp",
            "Auth:Jwt:Audience=shop"
        );
        (await node.WithToken(Token()).GetAsync("/api/state")).AssertStatus(200);
        (await node.WithToken(Token()).GetAsync("/api/jobs")).AssertStatus(403);
        foreach (
            var bad in new[]
            {
                Token(key: SigningKey + "!"),
                Token(audience: "other"),
                Token(issuer: "other"),
                Token(minutes: -5),
                Token()[..^44],
            }
        )
        {
            (await node.WithToken(bad).GetAsync("/api/state")).AssertProblem(401, "AUTH002");
        }
    }

    [Fact]
    public async Task The_apps_own_sign_in_works_and_its_writes_need_an_antiforgery_token()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Build = builder => builder.Services.AddAuthentication().AddCookie("App"),
                Tandem = tandem => tandem.GrantPermissions(user => [$"state:write:{user.Identity!.Name}.*"]),
                Map = app =>
                    app.MapGet("/login", (HttpContext context) =>
                        context.SignInAsync(
                            new(
                                new ClaimsIdentity(
                                    [new(ClaimTypes.Name, "ann"), new("permission", "state:read")],
                                    "App"
                                )
                            )
                        )
                    ),
            }
        );
        var browser = node.WithToken(null);
        var session = (await browser.GetAsync("/login")).Header("Set-Cookie")!.Split(';')[0];
        (await browser.GetAsync("/api/state", $"Cookie: {session}")).AssertStatus(200);
        (await browser.PutAsync("/api/state/ann.cart", "1", $"Cookie: {session}")).AssertProblem(403, "SEC001");

        var token = await browser.GetAsync("/api/antiforgery", $"Cookie: {session}");
        string[] headers =
        [
            $"Cookie: {session}; {token.Header("Set-Cookie")!.Split(';')[0]}",
            $"{token["header"]}: {token["token"]}",
        ];
        (await browser.PutAsync("/api/state/ann.cart", "1", headers)).AssertStatus(201);
        (await browser.PutAsync("/api/state/bob.cart", "1", headers)).AssertProblem(403, "AUTHZ001");
    }

    internal static string Token(
        string key = SigningKey,
        string audience = "shop",
        string issuer = "idp",
        int minutes = 5,
        Dictionary<string, object>? claims = null
    ) =>
        new JsonWebTokenHandler().CreateToken(
            new SecurityTokenDescriptor
            {
                Issuer = issuer,
                Audience = audience,
                NotBefore = DateTime.UtcNow.AddHours(-1),
                Expires = DateTime.UtcNow.AddMinutes(minutes),
                Claims = claims ?? new Dictionary<string, object> { ["sub"] = "ann", ["scope"] = "openid state:read" },
                SigningCredentials = new(
                    new SymmetricSecurityKey(Encoding.UTF8.GetBytes(key)),
                    SecurityAlgorithms.HmacSha256
                ),
            }
        );
}
