namespace Tandem.Tests;

/// <summary>Instances of every kind of owner, with encrypted state, history and uploads.</summary>
internal sealed class StoredComponents(UpgradeScene scene) : StoredFeature(scene)
{
    private const string Cart = "/api/components/cart:main";
    private const string Tus = "Tus-Resumable: 1.0.0";

    private static readonly string VisitorCookie = "tandem.visitor=" + new string('v', 48);

    public override async Task WriteAsync(ApiClient api)
    {
        (await api.PostAsync($"{Cart}/actions/fill")).AssertStatus(200);
        (await api.WithToken(ShopApp.TokenFor("ann")).PostAsync($"{Cart}/actions/fill")).AssertStatus(200);

        var visitor = api.WithToken(null);
        var page = (await visitor.GetAsync(Cart, $"Cookie: {VisitorCookie}")).AssertStatus(200);
        Keep("cookie", page.Header("Set-Cookie")!.Split(';')[0]);
        Keep("antiforgery", string.Join(": ", page.Header("Antiforgery-Token")!.Split('=', 2)));
        (await visitor.PostAsync($"{Cart}/actions/fill", null, VisitorHeaders())).AssertStatus(200);

        (await api.PostAsync("/api/components/till:front/actions/ring")).AssertStatus(200);
        await KeepReplyAsync(api, "/api/components/till:front");
        await KeepReplyAsync(api, "/shop/tills/front/history");

        await PauseAsync(api, "uploads");
        Keep("unscanned", await StartUploadAsync(api));
        await SendAsync(api, Kept("unscanned"), 0, "green tea");
        Keep("scan", await FindJobAsync(api, "queue=uploads"));
        Keep("partial", await StartUploadAsync(api));
        await SendAsync(api, Kept("partial"), 0, "black");
    }

    public override async Task CheckAsync(ApiClient api)
    {
        await AssertCartAsync(api);
        await AssertCartAsync(api.WithToken(ShopApp.TokenFor("ann")));
        await AssertCartAsync(api.WithToken(null), VisitorHeaders());
        Assert.Equal("0", (await api.WithToken(ShopApp.TokenFor("bob")).GetAsync(Cart))["state.count"]);

        await AssertSameReplyAsync(api, "/api/components/till:front");
        await AssertSameReplyAsync(api, "/shop/tills/front/history");
        Assert.Equal("104", (await api.PostAsync("/api/components/till:front/actions/ring"))["state.count"]);

        await SendAsync(api, Kept("partial"), 5, " tea");
        await ResumeAsync(api, "uploads");
        await api.WaitForJobAsync("succeeded", Kept("scan"));
        await AssertUploadAsync(api, Kept("unscanned"), "list.txt: green tea");
        await AssertUploadAsync(api, Kept("partial"), "list.txt: black tea");
    }

    private string[] VisitorHeaders() => [$"Cookie: {VisitorCookie}; {Kept("cookie")}", Kept("antiforgery")];

    private static async Task AssertCartAsync(ApiClient owner, params string[] headers)
    {
        var reply = (await owner.PostAsync($"{Cart}/actions/check", null, headers)).AssertStatus(200);
        Assert.Equal("whole ten-off", reply["result"]);
        Assert.Equal("2", reply["state.count"]);
    }

    private static async Task AssertUploadAsync(ApiClient api, string file, string expected)
    {
        var read = new { @params = new { file } };
        await Eventually(() => api.PostAsync($"{Cart}/actions/read", read), reply => reply["result"] == expected);
    }

    private static async Task<string?> StartUploadAsync(ApiClient api)
    {
        var metadata = $"Upload-Metadata: filename {Convert.ToBase64String("list.txt"u8)}";
        var created = await api.PostAsync($"{Cart}/uploads", null, Tus, "Upload-Length: 9", metadata);
        return created.AssertStatus(201).Header("Location");
    }

    private static async Task SendAsync(ApiClient api, string upload, int offset, string text)
    {
        string[] headers = [Tus, $"Upload-Offset: {offset}", "Content-Type: application/offset+octet-stream"];
        (await api.SendAsync("PATCH", upload, text, headers)).AssertStatus(204);
    }
}
