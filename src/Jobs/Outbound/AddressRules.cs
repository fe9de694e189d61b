using System.Net;

namespace Tandem.Jobs;

/// <summary>Which addresses jobs and polls may connect to: public ones, and those on the allow list.</summary>
internal sealed class AddressRules(IReadOnlyList<string> allow)
{
    // IANA's special-purpose blocks that are not globally reachable, plus multicast and the reserved rest.
    private static readonly IPNetwork[] NotPublic =
    [
        .. new[]
        {
            "0.0.0.0/8",
            "10.0.0.0/8",
            "100.64.0.0/10",
            "127.0.0.0/8",
            "169.254.0.0/16",
            "172.16.0.0/12",
            "192.0.0.0/24",
            "192.0.2.0/24",
            "192.168.0.0/16",
            "198.18.0.0/15",
            "198.51.100.0/24",
            "203.0.113.0/24",
            "224.0.0.0/3",
            "2001::/23",
            "2001:db8::/32",
            "3fff::/20",
        }.Select(range => IPNetwork.Parse(range)),
    ];

    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");
    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");
    private static readonly IPNetwork SixToFour = IPNetwork.Parse("2002::/16");

    private readonly IPNetwork[] _ranges = [.. allow.Select(RangeOf).OfType<IPNetwork>()];
    private readonly string[] _hosts = [.. allow.Where(entry => RangeOf(entry) is null).Select(Canonical)];

    public static bool IsValidEntry(string entry) =>
        RangeOf(entry) is not null
        || Uri.CheckHostName(entry.StartsWith("*.", StringComparison.Ordinal) ? entry[2..] : entry)
            == UriHostNameType.Dns;

    public static bool IsPublic(IPAddress address)
    {
        var actual = Unwrap(address);
        return (actual.AddressFamily == System.Net.Sockets.AddressFamily.InterNetwork || GlobalUnicast.Contains(actual))
            && !Array.Exists(NotPublic, range => range.Contains(actual));
    }

    /// <param name="host">The host as the URL gives it.</param>
    /// <param name="address">One of the addresses that it resolved to.</param>
    public bool Allows(string host, IPAddress address) =>
        IsPublic(address)
        || Array.Exists(_ranges, range => range.Contains(Unwrap(address)))
        || Array.Exists(_hosts, allowed => Names.Matches(allowed, Canonical(host)));

    // An IPv6 address that carries an IPv4 one is judged by what it carries.
    private static IPAddress Unwrap(IPAddress address) =>
        address.IsIPv4MappedToIPv6 ? address.MapToIPv4()
        : Nat64.Contains(address) ? new(address.GetAddressBytes().AsSpan(12, 4))
        : SixToFour.Contains(address) ? new(address.GetAddressBytes().AsSpan(2, 4))
        : address;

    private static string Canonical(string host) => host.TrimEnd('.').ToLowerInvariant();

    private static IPNetwork? RangeOf(string entry) =>
        IPNetwork.TryParse(entry, out var range) ? range
        : IPAddress.TryParse(entry, out var address) ? new IPNetwork(address, address.GetAddressBytes().Length * 8)
        : null;
}
