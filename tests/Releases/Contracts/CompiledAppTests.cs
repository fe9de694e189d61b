namespace Tandem.Tests;

/// <summary>Runs the binary that was compiled against a release on today's libraries.</summary>
public sealed class CompiledAppTests
{
    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task It_gets_the_answers_that_the_release_gave(string version)
    {
        var release = new Release(version);
        using var folder = release.InstallOnCurrentLibraries();

        var answers = await TakeTourAsync(folder.Path);

        Assert.Equal(release.ReadJson("tour.json").ToString(), answers.ToString());
    }

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task It_keeps_its_commands_and_flags(string version)
    {
        var release = new Release(version);
        using var folder = release.InstallOnCurrentLibraries();
        var released = await File.ReadAllLinesAsync(release.PathOf("commands.txt"));

        var current = await ShopApp.RunAsync(folder.Path, "list-commands");

        Assert.Contains("migrate up --json", released);
        Assert.Empty(released.Except(current.Split('\n')));
    }

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task It_takes_every_setting_of_the_release(string version)
    {
        var release = new Release(version);
        using var folder = release.InstallOnCurrentLibraries();

        await RequireSettingsAsync(release, folder.Path);
    }

    internal static async Task<JsonNode> TakeTourAsync(string folder)
    {
        await using var database = await TestCluster.CreateDatabaseAsync(migrated: false);
        await using var node = ShopApp.Start(folder, database, "tour");
        var api = await node.WaitUntilReadyAsync();
        return (await api.PostAsync("/shop/tour")).AssertStatus(200).Json;
    }

    // A command reads and checks all settings, but calls none of the addresses in them.
    internal static async Task RequireSettingsAsync(Release release, string folder)
    {
        await using var database = await TestCluster.CreateDatabaseAsync();
        var settings = await File.ReadAllLinesAsync(release.PathOf("settings.txt"));
        string[] command = ["migrate", "status", .. AppProcess.ArgumentsFor(database, settings)];
        await ShopApp.RunAsync(folder, command);

        // That proves something only while the command refuses a name that it does not know.
        var shop = Path.Combine(folder, "Shop");
        var refusal = await AppProcess.RunAsync(shop, folder, [.. command, "--Tandem:Jobs:Removed=1"]);
        Assert.Equal(1, refusal.ExitCode);
        Assert.Contains("Removed", refusal.Errors, StringComparison.OrdinalIgnoreCase);
    }
}
