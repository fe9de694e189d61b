namespace Tandem.Host;

/// <summary>An instance is one visit to a page.</summary>
internal static class ConsoleDefaults
{
    public const string Expiry = "12h";
    public const int Instances = 5000;
}
