using System.Security.Cryptography;

namespace Tandem.Tests;

public sealed class UploadTests(ComponentNode shared) : IClassFixture<ComponentNode>
{
    private const string Tus = "Tus-Resumable: 1.0.0";

    private static readonly byte[] Png = [0x89, .. "PNG\r\n\u001a\n"u8, .. new byte[600]];

    private readonly Node _node = shared.Node;

    [Fact]
    public async Task The_tus_client_is_cut_off_inside_a_chunk_and_resumes_on_another_node()
    {
        await using var peer = await ComponentNode.StartAsync(_node.Database);
        using var folder = new TempFolder();
        var content = new byte[3_000_000];
        new Random(8).NextBytes(content);
        Png.CopyTo(content, 0);
        await File.WriteAllBytesAsync(folder["photo"], content);

        var report = JsonNode.Parse(
            await ExternalPrograms.ScriptAsync("upload.js", _node.Url, peer.Url, ApiClient.AdminKey, folder["photo"])
        )!;
        Assert.InRange((int)report["resumedAt"]!, 1 << 20, 1_500_000);
        var state = (await peer.ActAsync("avatar:me", "set", new { file = (string)report["url"]! })).AssertStatus(200);
        Assert.Equal(
            ("passwd", "image/png", Convert.ToHexString(SHA256.HashData(content))),
            (state["state.name"], state["state.type"], state["state.hash"])
        );
    }

    [Fact]
    public async Task Size_type_quota_and_owner_are_checked()
    {
        await using var node = await ComponentNode.StartAsync(
            settings: ["Limits:UploadBytesPerCaller=5000000", "Jobs:PruneInterval=100ms"]
        );
        (await CreateAsync(node, 5 << 20)).AssertProblem(413, "VAL003");
        (await node.PostAsync("/api/components/avatar:me/uploads", null, "Upload-Length: 1")).AssertProblem(
            412,
            "FILE006"
        );
        (
            await SendAsync(node, (await CreateAsync(node, 14)).Header("Location")!, "<script>1</p>!"u8.ToArray())
        ).AssertProblem(415, "FILE005", "text/html");

        var url = (await CreateAsync(node, 4_000_000)).AssertStatus(201).Header("Location")!;
        (await CreateAsync(node, 4_000_000)).AssertProblem(413, "VAL003", "UploadBytesPerCaller");
        (await SendAsync(node.AsUser("bob"), url, Png)).AssertStatus(404);
        Assert.Equal("608", (await SendAsync(node, url, Png)).AssertStatus(204).Header("Upload-Offset"));
        (await SendAsync(node, url, Png)).AssertStatus(409);
        (await node.ActAsync("avatar:me", "set", new { file = url })).AssertProblem(400, "VAL001", "not finished");
        (await node.DeleteAsync(url, Tus)).AssertStatus(204);

        (
            await SendAsync(node, (await CreateAsync(node, 4_000_000)).AssertStatus(201).Header("Location")!, Png)
        ).AssertStatus(204);
        await node.Database.Sql.ExecuteAsync("UPDATE tandem.upload SET expires_at = now()");
        await Eventually(() => node.Database.CountAsync("tandem.upload_chunk"), chunks => chunks == 0);
    }

    [Fact]
    public async Task Of_two_calls_that_have_read_an_upload_only_one_keeps_it()
    {
        var url = (await CreateAsync(_node, Png.Length)).Header("Location")!;
        (await SendAsync(_node, url, Png)).AssertStatus(204);
        await _node.CommitAsync(
            async (IComponents components) =>
            {
                var id = Guid.Parse(url.Split('/')[^1]);
                var first = await components.FindUploadAsync(id);
                var second = await components.FindUploadAsync(id);
                await first!.KeepAsync(TimeSpan.FromDays(2));
                await first.KeepAsync(TimeSpan.FromDays(3));
                return await Assert.ThrowsAsync<TandemException>(() => second!.KeepAsync(TimeSpan.FromDays(2)));
            }
        );
    }

    [Fact]
    public async Task A_delete_that_waited_for_a_call_spares_what_that_call_kept()
    {
        var url = (await CreateAsync(_node, Png.Length)).Header("Location")!;
        (await SendAsync(_node, url, Png)).AssertStatus(204);
        var id = Guid.Parse(url.Split('/')[^1]);
        var deleting = default(Task<ApiResponse>);
        await _node.CommitAsync(
            async (IServiceProvider scope) =>
            {
                var upload = await scope.GetRequiredService<IComponents>().FindUploadAsync(id);
                await upload!.KeepAsync(TimeSpan.FromDays(2));
                await scope.GetRequiredService<UnitOfWork>().RollbackAsync();
                await upload.KeepAsync(TimeSpan.FromDays(2));
                deleting = _node.DeleteAsync(url, Tus);
                return await Eventually(
                    () =>
                        _node.Database.CountAsync(
                            "pg_stat_activity WHERE datname = current_database() AND wait_event = 'transactionid'"
                        ),
                    waiting => waiting > 0
                );
            }
        );
        (await deleting!).AssertStatus(404);
        Assert.NotNull(await _node.CommitAsync((IComponents components) => components.FindUploadAsync(id)));
    }

    [Fact]
    public async Task No_action_sees_a_file_before_its_scan()
    {
        await using var node = await ComponentNode.StartAsync(scans: true);
        string[] urls =
        [
            (await CreateAsync(node, Png.Length)).Header("Location")!,
            (await CreateAsync(node, Png.Length, "virus.png")).Header("Location")!,
        ];
        foreach (var url in urls)
        {
            (await SendAsync(node, url, Png)).AssertStatus(204);
            (await node.ActAsync("avatar:me", "set", new { file = url })).AssertProblem(409, "FILE004");
        }

        node.Witness().ScanMayEnd.SetResult();
        await node.WaitForJobCountAsync("uploads", "succeeded", 2);
        (await node.ActAsync("avatar:me", "set", new { file = urls[0] })).AssertStatus(200);
        (await node.ActAsync("avatar:me", "set", new { file = urls[1] })).AssertProblem(400, "VAL001", "rejected");
    }

    private static Task<ApiResponse> CreateAsync(ApiClient api, int length, string name = "a.png") =>
        api.PostAsync(
            "/api/components/avatar:me/uploads",
            null,
            Tus,
            $"Upload-Length: {length}",
            $"Upload-Metadata: filename {Convert.ToBase64String(System.Text.Encoding.UTF8.GetBytes(name))}"
        );

    private static Task<ApiResponse> SendAsync(ApiClient api, string url, byte[] bytes) =>
        api.SendAsync("PATCH", url, bytes, Tus, "Upload-Offset: 0", "Content-Type: application/offset+octet-stream");
}
