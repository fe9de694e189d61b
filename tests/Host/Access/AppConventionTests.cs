using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;

namespace Tandem.Tests;

/// <summary>What an app's own authorization, conventions and claims do to the rights on Tandem's routes.</summary>
public sealed class AppConventionTests
{
    private static readonly object AdminKeyRequest = new { name = "mine", permissions = new[] { "admin" } };
    private static readonly string[] JwtSettings =
    [
        $"Auth:Jwt:SigningKey={AccessTests.SigningKey}",
        "Auth:Jwt:Issuer=idp",
        "Auth:Jwt:Audience=shop",
    ];

    public static TheoryData<string> Conventions { get; } = ["AllowAnonymous", "metadata", "WithTandem", "both"];

    [Theory]
    [MemberData(nameof(Conventions))]
    public async Task No_convention_of_the_app_opens_a_route(string convention)
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Conventions = routes =>
                {
                    switch (convention)
                    {
                        case "AllowAnonymous":
                            routes.AllowAnonymous();
                            break;
                        case "metadata":
                            routes.WithMetadata(new AllowAnonymousAttribute());
                            break;
                        case "WithTandem":
                            routes.WithTandem();
                            break;
                        default:
                            routes.WithTandem().AllowAnonymous();
                            break;
                    }
                },
            }
        );
        var reader = await node.WithKeyAsync("state:read");

        (await node.WithToken(null).PostAsync("/api/keys", AdminKeyRequest)).AssertStatus(401);
        (await reader.PostAsync("/api/keys", AdminKeyRequest)).AssertStatus(403);
        foreach (
            var path in new[] { "/api/state", "/api/keys", "/api/boundaries", "/hangfire", "/console", "/metrics" }
        )
        {
            (await node.WithToken(null).GetAsync(path)).AssertStatus(401);
        }

        (await reader.GetAsync("/api/state")).AssertStatus(200);
        (await node.WithToken(null).GetAsync("/health/live")).AssertStatus(200);
    }

    [Theory]
    [InlineData("admin")]
    [InlineData(" Admin ")]
    public async Task Anonymous_callers_cannot_be_given_admin_in_any_spelling(string grant)
    {
        var refusal = await Assert.ThrowsAsync<TandemException>(() => Node.StartAsync($"Auth:Anonymous:0={grant}"));
        Assert.Contains("cannot be given admin", refusal.Message);
    }

    [Fact]
    public async Task A_fallback_policy_guards_the_apps_routes_and_lets_keys_through_to_Tandems()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Build = builder =>
                {
                    builder.Services.AddAuthentication().AddCookie("App");
                    builder
                        .Services.AddAuthorizationBuilder()
                        .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
                },
                Map = app => app.MapGet("/orders", () => "the app's"),
            }
        );

        (await node.PostAsync("/api/keys", AdminKeyRequest)).AssertStatus(201);
        (await node.GetAsync("/hangfire")).AssertStatus(200);
        (await node.WithToken(null).GetAsync("/api/state")).AssertStatus(401);
        (await node.WithToken(null).GetAsync("/orders")).AssertStatus(302);
        (await node.GetAsync("/orders")).AssertStatus(302);
    }

    [Fact]
    public async Task A_policy_that_the_app_puts_on_Tandems_routes_still_applies()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Build = builder => builder.Services.AddAuthorization().AddAuthentication().AddCookie("App"),
                Conventions = routes => routes.RequireAuthorization(),
            }
        );

        (await node.GetAsync("/api/state")).AssertStatus(302);
    }

    [Fact]
    public async Task The_apps_output_cache_does_not_replay_an_admins_reply()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Build = builder => builder.Services.AddOutputCache(),
                Conventions = routes => routes.CacheOutput(),
                Map = app =>
                {
                    // Stands for Tandem's session cookie: a credential that the cache does not see.
                    app.UseOutputCache();
                    app.Use(
                        (context, next) =>
                        {
                            if (context.Request.Headers.ContainsKey("Admin"))
                            {
                                context.Request.Headers.Authorization = $"Bearer {ApiClient.AdminKey}";
                            }

                            return next(context);
                        }
                    );
                },
            }
        );

        (await node.WithToken(null).GetAsync("/api/keys", "Admin: yes")).AssertStatus(200);
        (await node.WithToken(null).GetAsync("/api/keys")).AssertStatus(401);
    }

    [Theory]
    [InlineData("permissions", """["Site Admin"]""", 403, 403)]
    [InlineData("permissions", """["Site Admin", "state:read"]""", 403, 200)]
    [InlineData("permissions", """["state:read admin"]""", 403, 403)]
    [InlineData("scope", """["site admin"]""", 403, 403)]
    [InlineData("permissions", """{"role": "Site Admin Deputy"}""", 403, 403)]
    [InlineData("permissions", """["admin"]""", 200, 200)]
    [InlineData("permissions", "\"openid state:read\"", 403, 200)]
    [InlineData("scope", "\"openid admin\"", 200, 200)]
    public async Task An_item_of_a_tokens_array_is_one_permission(
        string claim,
        string json,
        int statusOfKeys,
        int statusOfState
    )
    {
        await using var node = await Node.StartAsync(JwtSettings);
        var user = node.WithToken(
            AccessTests.Token(claims: new() { ["sub"] = "ann", [claim] = TandemJson.ParseElement(json) })
        );

        (await user.GetAsync("/api/keys")).AssertStatus(statusOfKeys);
        (await user.GetAsync("/api/state")).AssertStatus(statusOfState);
    }

    [Theory]
    [InlineData("permissions", new[] { "Site Admin" }, 403, 403)]
    [InlineData("permissions", new[] { "site admin", "state:read" }, 403, 200)]
    [InlineData("permissions", new[] { """["Site Admin Deputy", "state:read"]""" }, 403, 200)]
    [InlineData("permissions", new[] { "jobs:read state:read" }, 403, 200)]
    [InlineData("scope", new[] { "openid admin" }, 200, 200)]
    public async Task A_cookies_claims_give_no_admin_by_accident(
        string claim,
        string[] values,
        int statusOfKeys,
        int statusOfState
    )
    {
        var identity = new ClaimsIdentity(
            [new("sub", "ann"), .. values.Select(value => new Claim(claim, value))],
            "App"
        );
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Build = builder => builder.Services.AddAuthentication().AddCookie("App"),
                Map = app =>
                    app.MapGet("/login", (HttpContext context) => context.SignInAsync(new ClaimsPrincipal(identity))),
            }
        );
        var browser = node.WithToken(null);
        var cookie = $"Cookie: {(await browser.GetAsync("/login")).Header("Set-Cookie")!.Split(';')[0]}";

        (await browser.GetAsync("/api/keys", cookie)).AssertStatus(statusOfKeys);
        (await browser.GetAsync("/api/state", cookie)).AssertStatus(statusOfState);
    }
}
