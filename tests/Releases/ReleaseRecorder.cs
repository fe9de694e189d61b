using System.Text.Json;
using System.Text.RegularExpressions;

namespace Tandem.Tests;

/// <summary>The part of scripts/freeze-release.sh that runs a node of the release and keeps what it did.</summary>
public sealed class ReleaseRecorder
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    [Fact]
    public async Task Record_what_a_release_stores_and_answers()
    {
        var version = Environment.GetEnvironmentVariable("TANDEM_FREEZE");
        Assert.SkipWhen(version is null, "scripts/freeze-release.sh runs this.");
        var release = new Release(version);
        var folder = await release.BuildAsync();

        await CompiledAppTests.RequireSettingsAsync(release, folder);
        await WriteAsync(release.PathOf("tour.json"), await CompiledAppTests.TakeTourAsync(folder));
        await RecordDatabaseAsync(release, folder);
    }

    private static async Task RecordDatabaseAsync(Release release, string folder)
    {
        await using var outside = await OutsideWorld.StartAsync();
        await using var database = await TestCluster.CreateDatabaseAsync(migrated: false);
        await CreateKeyRingAsync(folder, database);
        var notes = new JsonObject();
        var features = StoredFeature.All(new(release, database, outside, notes));

        await using (var node = ShopApp.Start(folder, database, "old", OutsideWorld.Settings))
        {
            var api = await node.WaitUntilReadyAsync();
            foreach (var feature in features)
            {
                await feature.WriteAsync(api);
            }

            foreach (var feature in features)
            {
                await feature.LeaveUnfinishedAsync(api);
            }

            // A crash leaves a running job and the node's report behind.
            await node.KillAsync();
        }

        await using (var node = ShopApp.Start(folder, database, "old", [.. OutsideWorld.Settings, "Roles=api"]))
        {
            var api = await node.WaitUntilReadyAsync();
            foreach (var feature in features)
            {
                await feature.WriteWithoutWorkersAsync(api);
            }

            Assert.Equal(0, await node.TerminateAsync());
        }

        await WriteAsync(release.PathOf("database.sql"), await DatabaseDump.CreateAsync(database));
        await WriteAsync(release.PathOf("client.json"), notes);
    }

    // The release writes its key ring, and then the key becomes all zeros, so that the dump holds no real secret.
    private static async Task CreateKeyRingAsync(string folder, TestDatabase database)
    {
        await using (var node = ShopApp.Start(folder, database, "old", "Roles=api"))
        {
            var api = await node.WaitUntilReadyAsync();
            (await api.GetAsync("/_tandem/sign-in")).AssertStatus(200);
            Assert.Equal(0, await node.TerminateAsync());
        }

        var zeros = $"<value>{Convert.ToBase64String(new byte[64])}</value>";
        var replaced = await database.ScalarAsync<string>(
            "UPDATE tandem.key_ring SET xml = regexp_replace(xml, '<value>.*</value>', @zeros) RETURNING xml",
            new { zeros }
        );
        Assert.Contains(zeros, replaced);
    }

    private static Task WriteAsync(string path, JsonNode json) => WriteAsync(path, json.ToJsonString(Indented) + "\n");

    private static Task WriteAsync(string path, string text)
    {
        Assert.DoesNotContain(Repository.Root, text);
        Assert.DoesNotContain(Path.GetTempPath(), text);

        // The names of nodes and workers start with the machine's.
        var machine = $@"\b{Regex.Escape(Environment.MachineName)}(?=:\d+:)";
        return File.WriteAllTextAsync(path, Regex.Replace(text, machine, "host", RegexOptions.IgnoreCase));
    }
}
