using System.Net;
using System.Net.Sockets;

namespace Tandem.Jobs;

/// <summary>Which addresses jobs and polls may connect to: public ones, and those on the allow list.</summary>
internal sealed class AddressRules(IReadOnlyList<string> allow)
{
    // IANA's special-purpose blocks that are not globally reachable, plus multicast and the reserved rest.
    private static readonly IPNetwork[] NonPublicRanges =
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

    private readonly IPNetwork[] _allowedRanges = [.. allow.Select(ParseRange).OfType<IPNetwork>()];
    private readonly string[] _allowedHosts =
    [
        .. allow.Where(entry => ParseRange(entry) is null).Select(NormalizeHost),
    ];

    /// <summary>Whether this is an address, a CIDR range, or a host name that may start with <c>*.</c>.</summary>
    public static bool IsValidEntry(string entry)
    {
        if (ParseRange(entry) is not null)
        {
            return true;
        }

        var host = entry.StartsWith("*.", StringComparison.Ordinal) ? entry[2..] : entry;
        return Uri.CheckHostName(host) == UriHostNameType.Dns;
    }

    /// <param name="host">The host as the URL gives it.</param>
    /// <param name="address">One of the addresses that it resolved to.</param>
    public bool Allows(string host, IPAddress address)
    {
        var target = UnwrapIPv4(address);
        return IsPublic(target)
            || Array.Exists(_allowedRanges, range => range.Contains(target))
            || Array.Exists(_allowedHosts, pattern => Names.Matches(pattern, NormalizeHost(host)));
    }

    private static bool IsPublic(IPAddress unwrapped)
    {
        var isIPv4 = unwrapped.AddressFamily == AddressFamily.InterNetwork;
        if (!isIPv4 && !GlobalUnicast.Contains(unwrapped))
        {
            return false;
        }

        return !Array.Exists(NonPublicRanges, range => range.Contains(unwrapped));
    }

    // An IPv6 address that carries an IPv4 one is judged by what it carries.
    private static IPAddress UnwrapIPv4(IPAddress address)
    {
        if (address.IsIPv4MappedToIPv6)
        {
            return address.MapToIPv4();
        }

        if (Nat64.Contains(address))
        {
            return new IPAddress(address.GetAddressBytes().AsSpan(start: 12, length: 4));
        }

        if (SixToFour.Contains(address))
        {
            return new IPAddress(address.GetAddressBytes().AsSpan(start: 2, length: 4));
        }

        return address;
    }

    private static string NormalizeHost(string host) => host.TrimEnd('.').ToLowerInvariant();

    /// <summary>A single address gives a range of one. Null if the entry is neither a range nor an address.</summary>
    private static IPNetwork? ParseRange(string entry)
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
}
