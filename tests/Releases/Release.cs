using System.Text.RegularExpressions;

namespace Tandem.Tests;

/// <summary>A published version, as its folder in tests/Releases keeps it.</summary>
internal sealed record Release(string Version)
{
    public static TheoryData<string> Versions =>
        new(
            Directory
                .GetDirectories(Repository.PathOf("tests/Releases"))
                .Select(folder => Path.GetFileName(folder))
                .Where(name => Regex.IsMatch(name, @"^\d+\.\d+\.\d+"))
        );

    /// <summary>Whether a caller could store a unique key that starts with <c>tandem.</c>.</summary>
    public bool AllowsReservedKeys => Version == "0.1.0";

    public string PathOf(string file) => Repository.PathOf($"tests/Releases/{Version}/{file}");

    public JsonNode ReadJson(string file) => JsonNode.Parse(File.ReadAllText(PathOf(file)))!;

    /// <summary>Builds the release from git history, and returns the folder of its app on its own libraries.</summary>
    public async Task<string> BuildAsync()
    {
        var script = Repository.PathOf("scripts/build-release.sh");
        await Subprocess.RunAsync(new("bash", [script, Version]), TimeSpan.FromMinutes(20));
        return Repository.PathOf($"tests/TestResults/releases/{Version}/app");
    }

    /// <summary>Makes a folder with the release's compiled app on today's libraries.</summary>
    public TempFolder InstallOnCurrentLibraries()
    {
        var folder = new TempFolder();
        foreach (var library in Directory.GetFiles(AppContext.BaseDirectory, "*.dll"))
        {
            File.Copy(library, folder[Path.GetFileName(library)]);
        }

        File.Copy(PathOf("Shop.dll"), folder["Shop.dll"]);
        var runtimeSettings = Path.Combine(AppContext.BaseDirectory, "TestApp.runtimeconfig.json");
        File.Copy(runtimeSettings, folder["Shop.runtimeconfig.json"]);
        return folder;
    }
}
