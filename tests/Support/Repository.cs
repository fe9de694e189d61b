namespace Tandem.Tests;

/// <summary>Finds files in the checkout from which the tests were built.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Backend.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
