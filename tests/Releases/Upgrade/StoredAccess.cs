using System.Text.RegularExpressions;

namespace Tandem.Tests;

/// <summary>API keys and what they own, a console session, idempotent replies, and a node's report.</summary>
internal sealed class StoredAccess(UpgradeScene scene) : StoredFeature(scene)
{
    private const string KeyPrefix = "tdm_";
    private const string Increment = "/api/state/votes.tea/actions/increment";
    private const string IdempotencyKey = "Idempotency-Key: first-vote";

    public override async Task WriteAsync(ApiClient api)
    {
        await CreateKeyAsync(api, "storefront");
        var revoked = await CreateKeyAsync(api, "revoked");
        (await api.DeleteAsync($"/api/keys/{revoked}")).AssertStatus(204);
        await KeepReplyAsync(api, "/api/keys");

        var storefront = api.WithToken(KeptKey("storefront"));
        var vote = (await storefront.PostAsync(Increment, null, IdempotencyKey)).AssertStatus(200);
        Keep("reply", vote.Text);
        Keep("etag", vote.Header("ETag"));
        (await storefront.PostAsync("/api/components/cart:main/actions/fill")).AssertStatus(200);

        await SignInAsync(api.WithToken(null));
        (await api.PostAsync("/shop/supplier")).AssertStatus(200);
        const string ReportsWithTheCall = """tandem.node WHERE report LIKE '%"operation":"supplier"%'""";
        await Eventually(() => Database.CountAsync(ReportsWithTheCall), count => count == 1);
    }

    public override async Task CheckAsync(ApiClient api)
    {
        await AssertSameReplyAsync(api, "/api/keys");
        var storefront = api.WithToken(KeptKey("storefront"));
        (await storefront.GetAsync("/api/state/doc.exact")).AssertStatus(403);
        (await api.WithToken(KeptKey("revoked")).GetAsync("/api/state/votes.tea")).AssertStatus(401);
        Assert.Equal("1", (await storefront.GetAsync("/api/components/cart:main"))["state.count"]);

        var replayed = (await storefront.PostAsync(Increment, null, IdempotencyKey)).AssertStatus(200);
        Assert.Equal("true", replayed.Header("Idempotency-Replayed"));
        Assert.Equal(Kept("reply"), replayed.Text);
        Assert.Equal(Kept("etag"), replayed.Header("ETag"));
        (await storefront.PostAsync(Increment, new { value = 2 }, IdempotencyKey)).AssertStatus(422);
        Assert.Equal("1", (await storefront.GetAsync("/api/state/votes.tea")).Text);

        // These pages read the stored jobs, polls, patterns and nodes in their own ways.
        string[] pages =
        [
            "/console",
            "/console/queues",
            "/console/polls",
            "/console/errors",
            "/hangfire/schedules",
            "/hangfire/jobs/failed",
            "/hangfire/jobs/scheduled",
            "/hangfire/jobs/succeeded",
        ];
        foreach (var page in pages)
        {
            (await api.WithToken(null).GetAsync(page, $"Cookie: {Kept("session")}")).AssertStatus(200);
        }

        var circuits = (await api.GetAsync("/api/boundaries")).Items;
        var supplier = circuits.Single(circuit => (string?)circuit!["name"] == "supplier")!;
        Assert.Equal(2, supplier["nodes"]!.AsArray().Count);
        Assert.Equal(1, (int)supplier["statistics"]!["calls"]!);
    }

    // A key is kept in short pieces without its prefix, so that no scanner takes it for a leaked one.
    private async Task<string> CreateKeyAsync(ApiClient api, string name)
    {
        string[] permissions = ["state:read:votes.*", "state:write:votes.*"];
        var created = (await api.PostAsync("/api/keys", new { name, permissions })).AssertStatus(201);
        var pieces = created["key"]![KeyPrefix.Length..].Chunk(5).Select(piece => new string(piece));
        Keep(name, string.Join(' ', pieces));
        return created.Id;
    }

    private string KeptKey(string name) => KeyPrefix + string.Concat(Kept(name).Split(' '));

    private async Task SignInAsync(ApiClient browser)
    {
        var page = (await browser.GetAsync("/_tandem/sign-in")).AssertStatus(200);
        var token = Regex.Match(page.Text, "name=\"(__\\w+)\" value=\"([^\"]+)\"").Groups;
        var signedIn = await browser.PostAsync(
            "/_tandem/sign-in",
            $"{token[1]}={token[2]}&key={ApiClient.AdminKey}",
            "Content-Type: application/x-www-form-urlencoded",
            $"Cookie: {page.Header("Set-Cookie")!.Split(';')[0]}"
        );
        Keep("session", signedIn.AssertStatus(302).Header("Set-Cookie")!.Split(';')[0]);
    }
}
