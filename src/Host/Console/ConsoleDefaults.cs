namespace Tandem.Host;

/// <summary>
/// The limits of every console page. Each visit mounts an instance, so there are many and they expire soon.
/// </summary>
internal static class ConsoleDefaults
{
    public const string Expiry = "12h";
    public const int MaxInstances = 5000;
}
