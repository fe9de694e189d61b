namespace Tandem.Host;

/// <summary>
/// The order of Tandem's own middleware, highest first. Apps place theirs by these numbers, so they are fixed.
/// </summary>
internal static class MiddlewarePriority
{
    public const int Logging = 300;
    public const int RateLimit = 200;
    public const int Validation = 100;
    public const int Caching = -100;
}
