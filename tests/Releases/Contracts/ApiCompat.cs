using System.Reflection;

namespace Tandem.Tests;

/// <summary>Microsoft's tool that finds the breaking changes between two builds of an assembly.</summary>
internal static class ApiCompat
{
    /// <summary>Compares each released assembly with the one of its name in a folder.</summary>
    public static Task<(int ExitCode, string Output, string Errors)> CompareAsync(string[] released, string folder)
    {
        var tool = typeof(ApiCompat)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(metadata => metadata.Key == "ApiCompat")
            .Value!;
        var current = released.Select(path => Path.Combine(folder, Path.GetFileName(path)));
        string[] libraries = [FolderOf(typeof(object)), FolderOf(typeof(WebApplication)), AppContext.BaseDirectory];
        var references = string.Join(',', libraries);
        string[] arguments =
        [
            "--left",
            string.Join(',', released),
            "--left-assembly-references",
            references,
            "--right",
            string.Join(',', current),
            "--right-assembly-references",
            references,
            "--enable-rule-cannot-change-parameter-name",
        ];
        return AppProcess.RunAsync(tool, folder, arguments);
    }

    private static string FolderOf(Type type) => Path.GetDirectoryName(type.Assembly.Location)!;
}
