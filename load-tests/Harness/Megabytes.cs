namespace Tandem.LoadTests;

/// <summary>Memory in the report's unit, which is a million bytes.</summary>
internal static class Megabytes
{
    public static double FromBytes(long bytes) => bytes / 1e6;

    /// <summary>This process's managed heap, after a full garbage collection.</summary>
    public static double OfLiveHeap() => FromBytes(GC.GetTotalMemory(forceFullCollection: true));
}
