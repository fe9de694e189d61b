using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Tandem.Host;

/// <summary>Puts a caller's subject in place of <c>{sub}</c> in their grants, so that no two callers share a name.</summary>
/// <remarks>
/// Warning: users' documents are stored under these spellings, so they must never change.
/// In <c>user.{sub}.*</c>, the subject <c>a</c> would reach the keys of <c>a.b</c>. So a subject's dots are escaped, with
/// every other character that is not plain.
/// </remarks>
internal static partial class SubjectPatterns
{
    public const string Placeholder = "{sub}";

    private const string PlainSymbols = "-_|@+=";
    private const int MaxSpellingLength = 128;

    /// <summary>Why a pattern could let two subjects reach one name, or null.</summary>
    public static string? FindError(string pattern)
    {
        var isSafe = !pattern.Contains(Placeholder, StringComparison.Ordinal) || SafePattern().IsMatch(pattern);
        return isSafe
            ? null
            : "{sub} can appear once, with no * before it. If a * comes later, a dot or a colon must follow {sub}.";
    }

    /// <summary>How a user's subject is written in the names that these grants give them.</summary>
    public static string Spell(string subject, IEnumerable<string> grants)
    {
        // Sign in with Apple has dots at fixed places. They can stay, since no other subject is spelled like the start of one.
        if (AppleSubject().IsMatch(subject))
        {
            return subject;
        }

        var endsAtColon = grants.Any(grant => grant.Contains(Placeholder + ":", StringComparison.Ordinal));
        var looksLikeApple = StartOfAppleSubject().IsMatch(subject);
        var spelling = new StringBuilder();
        foreach (var (index, character) in subject.Index())
        {
            var isPlain =
                char.IsAsciiLetterOrDigit(character)
                || PlainSymbols.Contains(character)
                || (character == ':' && !endsAtColon);
            if (isPlain && !(looksLikeApple && index == 0))
            {
                spelling.Append(character);
            }
            else
            {
                var code = ((int)character).ToString(
                    char.IsAscii(character) ? "X2" : "X4",
                    CultureInfo.InvariantCulture
                );
                spelling.Append(char.IsAscii(character) ? "~" : "~u").Append(code);
            }
        }

        return spelling.Length is > 0 and <= MaxSpellingLength
            ? spelling.ToString()
            : $"~h{Hashes.ShortSha256(spelling.ToString())}";
    }

    /// <summary>For a token that names only its app. No user's subject is spelled like that.</summary>
    public static string SpellClient(string clientId, IEnumerable<string> grants) =>
        $"~client-{Spell(clientId, grants)}";

    /// <summary>An API key's id is spelled as no user's subject can be.</summary>
    public static string SpellKey(string callerId) => $"~{callerId.Replace(':', '-')}";

    public static string[] ExpandForKey(string[] grants, string callerId) => Expand(grants, SpellKey(callerId));

    /// <summary>A grant from a token has not been checked, so one whose pattern is not safe is left out.</summary>
    public static string[] Expand(string[] grants, string spelling) =>
        [
            .. grants
                .Where(grant => FindError(grant) is null)
                .Select(grant => grant.Replace(Placeholder, spelling, StringComparison.Ordinal)),
        ];

    [GeneratedRegex(@"^(?!.*\{sub\}.*\{sub\})[^*]*\{sub\}(?:[.:].*|[^*]*)$")]
    private static partial Regex SafePattern();

    [GeneratedRegex(@"^(?:apple\|)?0[0-9]{5}\.[0-9a-f]{32}\.[0-9]{4}\z")]
    private static partial Regex AppleSubject();

    [GeneratedRegex(@"^(?:apple\|)?0[0-9]{5}\z")]
    private static partial Regex StartOfAppleSubject();
}
