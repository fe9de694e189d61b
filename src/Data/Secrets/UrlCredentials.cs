using System.Buffers;
using System.Text.RegularExpressions;

namespace Tandem.Data;

/// <summary>
/// Finds the password in <c>scheme://user:password@host</c>, which people often write without escaping it.
/// </summary>
internal static partial class UrlCredentials
{
    private const string AfterScheme = "://";

    // Bounds the search after each scheme, so that a text of many URLs without spaces takes linear time.
    private const int MaxCredentialsLength = 4096;

    private static readonly SearchValues<char> EndOfUrl = SearchValues.Create(" \t\r\n\"");

    public static void Find(string text, List<TextRange> found)
    {
        var separator = text.IndexOf(AfterScheme, StringComparison.Ordinal);
        while (separator >= 0)
        {
            var start = separator + AfterScheme.Length;
            var next = text.IndexOf(AfterScheme, start, StringComparison.Ordinal);
            var limit = next < 0 ? text.Length : next;
            var rest = text.AsSpan(start, Math.Min(limit - start, MaxCredentialsLength));
            var end = rest.IndexOfAny(EndOfUrl);
            var url = end < 0 ? rest : rest[..end];
            if (FindIn(url, text.AsSpan(0, separator)) is { } secret)
            {
                found.Add(new TextRange(start + secret.Start, start + secret.End));
            }

            separator = next;
        }
    }

    private static TextRange? FindIn(ReadOnlySpan<char> url, ReadOnlySpan<char> upToScheme)
    {
        // An IPv6 address has colons of its own, and an image's digest follows its tag after an @.
        if (!url.Contains('@') || url[0] == '[' || url.Contains("@sha256:", StringComparison.Ordinal))
        {
            return null;
        }

        var endOfAuthority = url.IndexOfAny("/?#");
        var authority = endOfAuthority < 0 ? url : url[..endOfAuthority];
        var colon = authority.IndexOf(':');
        var lastAt = authority.LastIndexOf('@');
        if (lastAt >= 0 && (colon < 0 || colon > lastAt))
        {
            // Without a password, the user is a token, except where it is plainly an account's name.
            return lastAt == 0 || SchemeWithPlainUser().IsMatch(upToScheme) ? null : new TextRange(0, lastAt);
        }

        if (colon < 0)
        {
            return null;
        }

        if (lastAt >= 0 && (endOfAuthority < 0 || Host().IsMatch(authority[(lastAt + 1)..])))
        {
            return colon + 1 == lastAt ? null : new TextRange(colon + 1, lastAt);
        }

        // Either the password has a slash in it, or this is a port, and the @ belongs to the path.
        var isPort = lastAt < 0 && Port().IsMatch(authority[(colon + 1)..]);
        if (isPort && (WebScheme().IsMatch(upToScheme) || authority[..colon].Contains('.')))
        {
            return null;
        }

        return new TextRange(colon + 1, url.LastIndexOf('@'));
    }

    [GeneratedRegex(
        @"(?:ssh|sftp|ftps?|postgres|postgresql|mysql)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.RightToLeft
    )]
    private static partial Regex SchemeWithPlainUser();

    [GeneratedRegex(
        @"(?:https?|wss?)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.RightToLeft
    )]
    private static partial Regex WebScheme();

    [GeneratedRegex(@"\A(?:localhost|[\w-]+[.:])")]
    private static partial Regex Host();

    [GeneratedRegex(@"\A\d{1,5}\z")]
    private static partial Regex Port();
}
