using System.Text.RegularExpressions;

namespace Tandem.Data;

/// <summary>
/// Finds the secrets that their surroundings give away, such as a webhook's path or the password in a SQL statement.
/// </summary>
internal static partial class SecretForms
{
    // In each, the group "secret" is what gets masked.
    private static readonly string[] Forms =
    [
        // Parameters that are secret only in a URL, and an HTTP scheme without its header's name.
        """[?&](?:key|sig|signature|code|x-(?:amz|goog)-signature)=(?<secret>[^\s&"']+)""",
        @"\b(?:bearer|basic) (?<secret>[\w.~+/=-]{16,})",
        // Webhooks whose path is their credential. Slack's and Discord's are known on any host, such as a proxy.
        @"/(?:services|workflows|triggers)/(?<secret>(?-i:T[A-Z0-9]+/[A-Z0-9]+)/[\w/-]+)",
        @"hooks\.slack(?:-gov)?\.com/\w+/(?<secret>[\w/-]+)",
        @"/api/(?:v\d+/)?webhooks/\d+/(?<secret>[\w-]{16,})",
        @"/bot(?<secret>\d+:[\w-]{16,})",
        @"/(?:webhookb2|incomingwebhook)/(?<secret>[\w@/-]+)",
        @"(?:hooks\.zapier\.com/hooks/\w+|hook\.\w+\.make\.com|hc-ping\.com"
            + @"|ifttt\.com/[\w/]+/key|pagerduty\.com/integration)/(?<secret>[\w/-]+)",
        // XML, and pairs of a name and a value.
        @"<[\w:]*(?:password|token|secret|api_?key)(?: [^<>]*)?>(?<secret>[^<\s][^<]*)</",
        """(?:name|key)["']? ?[=:] ?["'][\w.:-]*(?:password|token|secret|api[-_]?key)["']"""
            + """,? ?["']?value["']? ?[=:] ?["'](?<secret>[^"']+)""",
        """\(b?'[\w-]*(?:password|token|secret|api[-_]?key|authorization|cookie)', b?'(?<secret>[^']+)'\)""",
        """s:\d+:"\w*(?:password|token|secret)";s:\d+:"(?<secret>[^"]+)""",
        """[{ ]:?(?:password|token|secret)(?:, ?<<| )"(?<secret>[^"]+)"(?:>>)?[},]""",
        // Sentences. Only a value with digits among its letters is taken for more than a word.
        @"\b(?:token|api key|secret)(?: provided:| is)? (?<secret>[\w-]{20,})",
        @"\b(?:password is|login \S+ password) (?<secret>[a-z]+\d\S*)",
        // SQL, database drivers and commands.
        """\b(?:password|identified by) '(?<secret>(?:[^'\r\n]|'')+)'""",
        @"\b\w+:(?<secret>[^\s:]+)@(?:tcp|unix)\(",
        @"jdbc:oracle:\w+:\w+/(?<secret>[^\s@:]+)@",
        @" (?:-u|--user) ?['""]?[\w.@-]*[a-z][\w.@-]*:(?<secret>[^\s'""]+)",
        @"\b(?:mysql(?:dump)? (?:\S+ ){0,8}(?-i:-p)|sqlcmd (?:\S+ ){0,8}(?-i:-P) ?"
            + @"|sshpass -p ?|docker login (?:\S+ ){0,4}-p |redis-cli (?:\S+ ){0,6}-a )(?<secret>[^\s-]\S*)",
        // A JWT, and a private key.
        @"(?<secret>(?-i:eyJ)[\w-]{8,}\.[\w-]{8,}\.[\w.-]*)",
        "(?<secret>-----BEGIN [A-Z ]*PRIVATE KEY[A-Z ]*-----(?:[^-]|-[^-])*(?:-----END [A-Z ]*-----)?)",
    ];

    private static readonly Regex AnyForm = new(string.Join('|', Forms), SecretNames.LinearTimeOptions);

    public static void Find(string text, List<TextRange> found)
    {
        for (var match = AnyForm.Match(text); match.Success; match = match.NextMatch())
        {
            if (Harmless().IsMatch(match.ValueSpan))
            {
                continue;
            }

            var secret = match.Groups["secret"];
            found.Add(new TextRange(secret.Index, secret.Index + secret.Length));
        }
    }

    // ?code=USD, ?code=not_found, "Basic authentication_failed" and "secret shop-database-credentials".
    [GeneratedRegex(
        @"\A(?:[?&]code=(?:[\w-]{1,5}|[A-Za-z]{2,12}(?:_[A-Za-z]{2,12})+)[.,)]?"
            + @"|[Bb](?:earer|asic) (?:[a-z]{2,14}[-_./])*[a-z]{2,14}(?:tion)?\.?"
            + @"|(?i:token|api key|secret) [^\d]*)\z"
    )]
    private static partial Regex Harmless();
}
