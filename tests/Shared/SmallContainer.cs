namespace Tandem.Tests;

/// <summary>Makes a child .NET process manage its memory as it would in a container of 512 MB.</summary>
internal static class SmallContainer
{
    /// <summary>
    /// The heap is limited to three quarters of the 512 MB, and the buffer pools shrink as that memory fills.
    /// </summary>
    public static Dictionary<string, string> Environment =>
        new() { ["DOTNET_GCHeapHardLimit"] = "0x18000000", ["DOTNET_GCTotalPhysicalMemory"] = "0x20000000" };
}
