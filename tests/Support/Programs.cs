namespace Tandem.Tests;

/// <summary>Runs other people's programs.</summary>
internal static class Programs
{
    public static string Find(string name) =>
        new[] { "/usr/sbin", "/usr/bin" }.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists)
        ?? name;

    /// <summary>One of the scripts in tests/Clients, which drive real clients.</summary>
    public static Task<string> ScriptAsync(string script, params string[] arguments) =>
        RunAsync("node", [Repository.PathOf($"tests/Clients/{script}"), .. arguments]);

    public static Task<string> RunAsync(string program, string[] arguments, string input = "") =>
        Subprocess.RunAsync(new(program, arguments), Patience, input);
}
