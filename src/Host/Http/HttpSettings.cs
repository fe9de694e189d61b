using System.Net;
using IPNetwork = System.Net.IPNetwork;

namespace Tandem.Host;

/// <summary>The settings under <c>Tandem:Http</c>.</summary>
internal sealed record HttpSettings
{
    public string? PathBase { get; init; }

    public IReadOnlyList<string> TrustedProxies { get; init; } = [];

    public IReadOnlyList<string> CorsOrigins { get; init; } = [];

    /// <summary>How long a stopping node goes on serving while it is unready, so that a load balancer can notice.</summary>
    public TimeSpan ShutdownDelay { get; init; }

    public static IPNetwork? RangeOf(string entry) =>
        IPNetwork.TryParse(entry, out var range) ? range
        : IPAddress.TryParse(entry, out var one) ? new IPNetwork(one, one.GetAddressBytes().Length * 8)
        : null;

    public void Check(FieldErrors errors)
    {
        errors.Add(
            nameof(PathBase),
            PathBase is null || PathBase.All(c => char.IsAsciiLetterOrDigit(c) || "/-_.~".Contains(c))
                ? null
                : "Must be a path such as /tandem."
        );
        errors.Add(
            nameof(TrustedProxies),
            TrustedProxies.FirstOrDefault(entry => RangeOf(entry) is null) is { } proxy
                ? $"'{proxy}' is not an address or a CIDR range."
                : null
        );
        errors.Add(
            nameof(CorsOrigins),
            CorsOrigins.FirstOrDefault(origin =>
                origin != "*"
                && !(
                    Uri.TryCreate(origin, UriKind.Absolute, out var url)
                    && OutboundRequest.IsHttp(url)
                    && url.PathAndQuery == "/"
                )
            )
                is { } bad
                ? $"'{bad}' is not an origin such as https://shop.example, or *."
                : null
        );
        errors.Add(
            nameof(ShutdownDelay),
            Durations.RangeProblem(ShutdownDelay, TimeSpan.Zero, TimeSpan.FromMinutes(5))
        );
    }
}
