namespace Tandem.Tests;

internal static class SmallContainer
{
    /// <summary>What .NET makes of a container of 512 MB: a heap of three quarters of it, and buffer pools that shrink as it fills.</summary>
    public static Dictionary<string, string> Environment =>
        new() { ["DOTNET_GCHeapHardLimit"] = "0x18000000", ["DOTNET_GCTotalPhysicalMemory"] = "0x20000000" };
}
