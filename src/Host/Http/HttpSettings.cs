using System.Net;
using IPNetwork = System.Net.IPNetwork;

namespace Tandem.Host;

/// <summary>The settings under <c>Tandem:Http</c>.</summary>
internal sealed record HttpSettings
{
    private static readonly TimeSpan MaxShutdownDelay = TimeSpan.FromMinutes(5);

    public string? PathBase { get; init; }

    public IReadOnlyList<string> TrustedProxies { get; init; } = [];

    public IReadOnlyList<string> CorsOrigins { get; init; } = [];

    /// <summary>
    /// How long a stopping node goes on serving while it is unready, so that a load balancer can notice.
    /// </summary>
    public TimeSpan ShutdownDelay { get; init; }

    /// <summary>Reads a CIDR range, or an address as the range of only itself. Null if the text is neither.</summary>
    public static IPNetwork? ParseIpRange(string entry)
    {
        if (IPNetwork.TryParse(entry, out var range))
        {
            return range;
        }

        if (IPAddress.TryParse(entry, out var address))
        {
            return new IPNetwork(address, prefixLength: address.GetAddressBytes().Length * 8);
        }

        return null;
    }

    public void Check(FieldErrors errors)
    {
        if (PathBase is not null && !PathBase.All(IsPathCharacter))
        {
            errors.Add(nameof(PathBase), "Must be a path such as /tandem.");
        }

        if (TrustedProxies.FirstOrDefault(entry => ParseIpRange(entry) is null) is { } invalidProxy)
        {
            errors.Add(nameof(TrustedProxies), $"'{invalidProxy}' is not an address or a CIDR range.");
        }

        if (CorsOrigins.FirstOrDefault(origin => origin != "*" && !IsOrigin(origin)) is { } invalidOrigin)
        {
            errors.Add(nameof(CorsOrigins), $"'{invalidOrigin}' is not an origin such as https://shop.example, or *.");
        }

        errors.Add(nameof(ShutdownDelay), Durations.FindRangeError(ShutdownDelay, TimeSpan.Zero, MaxShutdownDelay));
    }

    private static bool IsPathCharacter(char c) => char.IsAsciiLetterOrDigit(c) || "/-_.~".Contains(c);

    private static bool IsOrigin(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && OutboundRequest.IsHttp(url) && url.PathAndQuery == "/";
}
