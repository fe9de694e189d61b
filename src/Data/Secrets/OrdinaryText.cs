using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace Tandem.Data;

/// <summary>
/// Tells the rest of a message, as in <c>Invalid token: expired</c>, from a secret after its name and a colon.
/// </summary>
internal static partial class OrdinaryText
{
    private const int MaxWordLength = 80;

    // Generated tokens are longer than this, and a parser's are seldom so long.
    private const int MaxParserTokenLength = 15;

    // What messages and event names say after a secret's name. Nobody chooses one of these as a password.
    private static readonly FrozenSet<string> MessageWords = SetOf(
        """
        a an the this that it its is are was were be been has have had no not yes must should may can cannot can't could
        couldn't does doesn't did didn't will won't would needs need too at of in for to from with without and or please
        absent accepted ambiguous bad blank blocked broken canceled cancelled change changed compromised confirm confirmed
        corrupt corrupted create created delete deleted denied disabled duplicate empty enabled enter error exceeded
        expected expiration expire expired expires expiring expiry failed failure field forbidden forgot forgotten found
        grant granted illegal inactive incorrect insufficient invalid issued length locked long malformed match maximum
        minimum mismatch missing needed ok only optional present provided read refresh refreshed refused rejected removed
        renewed request requested required requires reset reused revoke revoked rotate rotated saved sent set short
        signature stale timed timeout unable unauthorized unavailable unexpected unknown unset unsupported update updated
        used valid validation value verification verified weak write wrong
        authentication connection context eof header permission string
        """
    );

    // After these, "token" is a parser's word for a piece of its input.
    private static readonly FrozenSet<string> ParserWords = SetOf(
        "unexpected expected unrecognized illegal stray near offending"
    );

    /// <summary>Whether the text that follows a label is a message.</summary>
    public static bool Follows(SecretLabel label, ReadOnlySpan<char> rest)
    {
        var end = rest[..Math.Min(rest.Length, MaxWordLength + 1)].IndexOfAny(" \t\r\n");
        if (end < 0 && rest.Length > MaxWordLength)
        {
            return false;
        }

        var first = end < 0 ? rest : rest[..end];
        var isTokenInSentence =
            label.Name.Equals("token", StringComparison.OrdinalIgnoreCase) && !label.PreviousWord.IsEmpty;
        if (isTokenInSentence && IsParserToken(label, first))
        {
            return true;
        }

        // A quoted value is data, even if it is an ordinary word. A validator's message has several.
        if (first is ['"' or '\'' or '\\' or '[', ..])
        {
            return StartsWithTwoKnownWords(rest[..Math.Min(rest.Length, MaxWordLength)].TrimStart("[\\\"'"));
        }

        var word = first.TrimEnd(".,;:!?)]}'\"\\");
        if (IsMadeOfKnownWords(word))
        {
            return true;
        }

        var isFollowedByWord = end >= 0 && rest[end] == ' ' && end + 1 < rest.Length;
        if (isFollowedByWord && Cause().IsMatch(first))
        {
            return true;
        }

        return !label.IsPassword && IsOrdinaryAfterGeneratedSecret(label, word, isFollowedByWord);
    }

    private static FrozenSet<string> SetOf(string words) =>
        words
            .Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .ToFrozenSet(StringComparer.OrdinalIgnoreCase);

    private static bool IsParserToken(SecretLabel label, ReadOnlySpan<char> first)
    {
        if (first.Length > MaxParserTokenLength + "'',".Length)
        {
            return false;
        }

        return ParserWords.Contains(label.PreviousWord.ToString()) || !LetterOrDigit().IsMatch(first);
    }

    private static bool StartsWithTwoKnownWords(ReadOnlySpan<char> text)
    {
        var words = text.ToString().Split([' ', '"', '\\'], 3);
        return words.Length == 3 && MessageWords.Contains(words[0]) && MessageWords.Contains(words[1]);
    }

    // Also invalid_grant and reset-requested.
    private static bool IsMadeOfKnownWords(ReadOnlySpan<char> word)
    {
        foreach (var part in word.SplitAny("_-.:"))
        {
            if (!MessageWords.Contains(word[part].ToString()))
            {
                return false;
            }
        }

        return true;
    }

    // A token or a key is generated, so it looks like no word, status code or exception.
    private static bool IsOrdinaryAfterGeneratedSecret(
        SecretLabel label,
        ReadOnlySpan<char> word,
        bool isFollowedByWord
    )
    {
        if (Participle().IsMatch(word))
        {
            return true;
        }

        if (label.PreviousWord.IsEmpty || label.IsOption)
        {
            return false;
        }

        var isScheme = word is "Basic" or "Bearer" or "Digest" or "Token" or "Negotiate" or "NTLM";
        var mayStartSentence = isFollowedByWord && !isScheme && SentenceSubject().IsMatch(label.Name);
        return Diagnostic().IsMatch(word) || (mayStartSentence && PlainWord().IsMatch(word));
    }

    [GeneratedRegex(@"[\p{L}\d]")]
    private static partial Regex LetterOrDigit();

    [GeneratedRegex(@"\A(?:[A-Za-z][a-z]{1,11}[-_]){0,2}[A-Za-z][a-z]{2,11}(?:ed|ing)\z")]
    private static partial Regex Participle();

    // An HTTP status, or the next link in a chain such as "hash password: bcrypt: cost out of range".
    [GeneratedRegex(@"\A(?:[45]\d\d|[a-z][a-z0-9/]{1,13}:)\z")]
    private static partial Regex Cause();

    // 401, STRIPE_KEY, ECONNREFUSED, IDX10223, or System.TimeoutException.
    [GeneratedRegex(
        @"\A(?:\d{1,3}|[A-Z]{2,12}(?:_[A-Z]{2,12})+|E[A-Z]{4,14}|[A-Z]{3,6}\d{5,6}|[A-Za-z.]*(?:Exception|Error))\z"
    )]
    private static partial Regex Diagnostic();

    [GeneratedRegex(@"\A(?:[A-Za-z][a-z]{0,13}|[A-Z]{2,5})(?:[-_][a-z]{2,13}){0,2}\z")]
    private static partial Regex PlainWord();

    [GeneratedRegex(
        @"\A(?:tokens?|credentials?|jwt|auth|authorization|cookies?|secrets?)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SentenceSubject();
}
