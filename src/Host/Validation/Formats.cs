using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Tandem.Host;

/// <summary>Email addresses, URLs, phone numbers and postal codes, in the forms in which people type them.</summary>
internal static partial class Formats
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static readonly Dictionary<string, Regex> PostalCodes = new(StringComparer.OrdinalIgnoreCase)
    {
        ["DE"] = German(),
        ["US"] = American(),
        ["UK"] = British(),
        ["GB"] = British(),
        ["FR"] = French(),
    };

    public static bool IsEmail(string text) =>
        Tidy(text) is { Length: <= 254 } address
        && address.Split('@') is [{ Length: <= 64 } local, var domain]
        && Mailbox().IsMatch(local)
        && IsDomain(domain)
        && domain.Contains('.')
        && !domain.Split('.')[^1].All(char.IsAsciiDigit);

    public static bool IsUrl(string text) =>
        Tidy(text) is { Length: <= 8192 } typed
        && !typed.Any(c => char.IsWhiteSpace(c) || char.IsControl(c) || c == '\\')
        && Uri.TryCreate(typed, UriKind.Absolute, out var url)
        && OutboundRequest.IsHttp(url)
        && url.Host != "";

    // The trunk prefix in +49 (0)30 is not dialled, and E.164 allows 15 digits.
    public static bool IsPhone(string text) =>
        Tidy(text) is { Length: <= 50 } typed
        && Phone().Match(typed) is { Success: true } match
        && match
            .Groups["number"]
            .Value.Replace("(0)", "", StringComparison.Ordinal)
            .TrimStart('0')
            .Count(char.IsAsciiDigit)
            is >= 6
                and <= 15;

    /// <summary>Without a country, the code of any that is known will do.</summary>
    public static bool IsPostalCode(string text, string? country) =>
        Tidy(text).Replace(" ", "", StringComparison.Ordinal) is { Length: <= 12 } code
        && (country is null ? PostalCodes.Values.Any(form => form.IsMatch(code)) : PostalCodes[country].IsMatch(code));

    /// <summary>The number in a form's text field, or null. A comma is refused, since 1,234 means two things.</summary>
    public static ExactNumber? NumberIn(string text) =>
        Tidy(text) is { Length: <= 100 } typed && Number().Match(typed) is { Success: true } match
            ? ExactNumber.Parse($"{match.Groups["minus"]}0{match.Groups["rest"]}")
            : null;

    /// <summary>An emoji or a letter with its accents is one character, however it is encoded.</summary>
    public static int LengthOf(string text) => new StringInfo(text).LengthInTextElements;

    // Pasted text brings full-width digits, no-break spaces, typographic dashes and invisible direction marks.
    private static string Tidy(string text) =>
        Ascii.IsValid(text)
            ? text.Trim()
            : string.Concat(
                    from c in StorableText.Clean(text).Replace('\uFFFE', '\uFFFD').Normalize(NormalizationForm.FormKC)
                    let category = char.GetUnicodeCategory(c)
                    where category != UnicodeCategory.Format
                    select category == UnicodeCategory.DashPunctuation || c == '\u2212' ? '-' : c
                )
                .Trim();

    private static bool IsDomain(string domain) =>
        domain.Split('.').All(label => label.Length <= 63 && Label().IsMatch(label));

    [GeneratedRegex(@"^[\p{L}\p{M}\p{N}!#$%&'’*+/=?^_`{|}~-]+(?:\.[\p{L}\p{M}\p{N}!#$%&'’*+/=?^_`{|}~-]+)*\z")]
    private static partial Regex Mailbox();

    [GeneratedRegex(@"^(?!-)[\p{L}\p{M}\p{N}-]+(?<!-)\z")]
    private static partial Regex Label();

    [GeneratedRegex(
        @"^(?<number>(?:\+ ?|\(\+[0-9]{1,3}\))?(?:[0-9 ./-]|\([0-9 ]{1,7}\))*[0-9])(?: ?(?:x|ext\.?|#) ?[0-9]{1,6})?\z",
        Options
    )]
    private static partial Regex Phone();

    [GeneratedRegex(@"^(?:(?<minus>-)|\+)?(?<rest>(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]{1,3})?)\z", Options)]
    private static partial Regex Number();

    [GeneratedRegex(@"^(?:DE?-)?[0-9]{5}\z", Options)]
    private static partial Regex German();

    [GeneratedRegex(@"^[0-9]{5}(?:-?[0-9]{4})?\z")]
    private static partial Regex American();

    [GeneratedRegex(@"^(?:GIR0AA|[A-Z]{1,2}[0-9][A-Z0-9]?[0-9][A-Z]{2})\z", Options)]
    private static partial Regex British();

    [GeneratedRegex(@"^(?:FR?-)?[0-9]{5}\z", Options)]
    private static partial Regex French();
}
