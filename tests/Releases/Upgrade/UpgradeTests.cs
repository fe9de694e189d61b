namespace Tandem.Tests;

public sealed class UpgradeTests
{
    /// <summary>Long enough for leases and short delays to run out, and too short for retention.</summary>
    private static readonly TimeSpan Downtime = TimeSpan.FromMinutes(10);

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task What_the_release_stored_opens_and_goes_on_working(string version)
    {
        var release = new Release(version);
        using var folder = release.InstallOnCurrentLibraries();
        await using var database = await TestCluster.CreateDatabaseAsync(migrated: false);
        var dump = await File.ReadAllTextAsync(release.PathOf("database.sql"));
        await DatabaseDump.RestoreAsync(dump, database, Downtime);

        // A node's report counts for seconds only. Keep the old node's, as if it were still running.
        await database.Sql.ExecuteAsync("UPDATE tandem.node SET reported_at = now() + interval '1 hour'");

        await using var outside = await OutsideWorld.StartAsync();
        await using var node = ShopApp.Start(folder.Path, database, "new", OutsideWorld.Settings);
        var api = await node.WaitUntilReadyAsync();

        var features = StoredFeature.All(new(release, database, outside, release.ReadJson("client.json").AsObject()));
        var failures = await Task.WhenAll(features.Select(feature => FindFailureAsync(feature, api)));
        Assert.True(failures.All(failure => failure is null), string.Join("\n\n", failures.OfType<string>()));

        // A checksum that is computed differently would show as "edited".
        Assert.Equal(["applied"], (await ShopApp.MigrationStatesAsync(folder.Path, database)).Distinct());
    }

    private static async Task<string?> FindFailureAsync(StoredFeature feature, ApiClient api)
    {
        var failure = await Record.ExceptionAsync(() => feature.CheckAsync(api));
        return failure is null ? null : $"{feature.GetType().Name}: {failure}";
    }
}
