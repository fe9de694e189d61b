using System.Diagnostics;

namespace Tandem.Tests;

/// <summary>Runs other people's programs.</summary>
internal static class ExternalPrograms
{
    private static readonly string[] SystemFolders = ["/usr/sbin", "/usr/bin"];

    /// <summary>The program's path in a system folder, which PATH may lack, or else its bare name.</summary>
    public static string Find(string name) =>
        SystemFolders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists) ?? name;

    /// <summary>One of the scripts in tests/Clients, which drive real clients.</summary>
    public static Task<string> ScriptAsync(string script, params string[] arguments) =>
        RunAsync("node", [Repository.PathOf($"tests/Clients/{script}"), .. arguments]);

    public static Task<string> RunAsync(string program, string[] arguments, string input = "") =>
        Subprocess.RunAsync(new ProcessStartInfo(program, arguments), TestTimeout, input);
}
