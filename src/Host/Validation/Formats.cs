using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Tandem.Host;

/// <summary>Email addresses, URLs, phone numbers and postal codes, in the forms in which people type them.</summary>
internal static partial class Formats
{
    private const int MaxEmailLength = 254;
    private const int MaxMailboxLength = 64;
    private const int MaxDomainLabelLength = 63;
    private const int MaxUrlLength = 8192;
    private const int MaxPhoneLength = 50;
    private const int MinPhoneDigits = 6;
    private const int MaxPhoneDigits = 15; // As in E.164.
    private const int MaxPostalCodeLength = 12;
    private const int MaxNumberLength = 100;
    private const char MinusSign = '\u2212';
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static readonly Dictionary<string, Regex> PostalCodes = new(StringComparer.OrdinalIgnoreCase)
    {
        ["DE"] = GermanPostalCode(),
        ["US"] = AmericanPostalCode(),
        ["UK"] = BritishPostalCode(),
        ["GB"] = BritishPostalCode(),
        ["FR"] = FrenchPostalCode(),
    };

    public static bool IsEmail(string text)
    {
        var address = Normalize(text);
        if (address.Length > MaxEmailLength || address.Split('@') is not [var mailbox, var domain])
        {
            return false;
        }

        return mailbox.Length <= MaxMailboxLength && Mailbox().IsMatch(mailbox) && IsEmailDomain(domain);
    }

    public static bool IsUrl(string text)
    {
        var normalized = Normalize(text);
        if (normalized.Length > MaxUrlLength || normalized.Any(IsForbiddenInUrl))
        {
            return false;
        }

        return Uri.TryCreate(normalized, UriKind.Absolute, out var url)
            && OutboundRequest.IsHttp(url)
            && url.Host != "";
    }

    public static bool IsPhone(string text)
    {
        var normalized = Normalize(text);
        if (normalized.Length > MaxPhoneLength)
        {
            return false;
        }

        var match = Phone().Match(normalized);
        if (!match.Success)
        {
            return false;
        }

        // Prefixes do not count as digits: neither the (0) in +49 (0)30 nor leading zeros.
        var number = match.Groups["number"].Value.Replace("(0)", "", StringComparison.Ordinal).TrimStart('0');
        return number.Count(char.IsAsciiDigit) is >= MinPhoneDigits and <= MaxPhoneDigits;
    }

    /// <summary>Without a country, a code of any in <see cref="PostalCodes"/> will do.</summary>
    public static bool IsPostalCode(string text, string? country)
    {
        var code = Normalize(text).Replace(" ", "", StringComparison.Ordinal);
        if (code.Length > MaxPostalCodeLength)
        {
            return false;
        }

        return country is null
            ? PostalCodes.Values.Any(form => form.IsMatch(code))
            : PostalCodes[country].IsMatch(code);
    }

    /// <summary>The number in a form's text field, or null. A comma is refused, since 1,234 means two things.</summary>
    public static ExactNumber? NumberIn(string text)
    {
        var normalized = Normalize(text);
        if (normalized.Length > MaxNumberLength)
        {
            return null;
        }

        // The added zero gives .5 a whole part.
        var match = Number().Match(normalized);
        return match.Success ? ExactNumber.Parse($"{match.Groups["minus"]}0{match.Groups["rest"]}") : null;
    }

    /// <summary>An emoji or a letter with its accents is one character, however it is encoded.</summary>
    public static int LengthOf(string text) => new StringInfo(text).LengthInTextElements;

    // Pasted text brings full-width digits, no-break spaces, typographic dashes and invisible direction marks.
    private static string Normalize(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text.Trim();
        }

        // string.Normalize throws on a lone surrogate and on U+FFFE.
        var wellFormed = StorableText.Sanitize(text).Replace('\uFFFE', '\uFFFD');
        var result = new StringBuilder();
        foreach (var character in wellFormed.Normalize(NormalizationForm.FormKC))
        {
            var category = char.GetUnicodeCategory(character);
            if (category == UnicodeCategory.DashPunctuation || character == MinusSign)
            {
                result.Append('-');
            }
            else if (category != UnicodeCategory.Format)
            {
                result.Append(character);
            }
        }

        return result.ToString().Trim();
    }

    // It has at least two labels, and is no IP address.
    private static bool IsEmailDomain(string domain)
    {
        var labels = domain.Split('.');
        return labels.Length > 1 && labels.All(IsDomainLabel) && !labels[^1].All(char.IsAsciiDigit);
    }

    private static bool IsDomainLabel(string label) =>
        label.Length <= MaxDomainLabelLength && DomainLabel().IsMatch(label);

    private static bool IsForbiddenInUrl(char character) =>
        char.IsWhiteSpace(character) || char.IsControl(character) || character == '\\';

    [GeneratedRegex(@"^[\p{L}\p{M}\p{N}!#$%&'’*+/=?^_`{|}~-]+(?:\.[\p{L}\p{M}\p{N}!#$%&'’*+/=?^_`{|}~-]+)*\z")]
    private static partial Regex Mailbox();

    [GeneratedRegex(@"^(?!-)[\p{L}\p{M}\p{N}-]+(?<!-)\z")]
    private static partial Regex DomainLabel();

    [GeneratedRegex(
        @"^(?<number>(?:\+ ?|\(\+[0-9]{1,3}\))?(?:[0-9 ./-]|\([0-9 ]{1,7}\))*[0-9])(?: ?(?:x|ext\.?|#) ?[0-9]{1,6})?\z",
        Options
    )]
    private static partial Regex Phone();

    [GeneratedRegex(@"^(?:(?<minus>-)|\+)?(?<rest>(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]{1,3})?)\z", Options)]
    private static partial Regex Number();

    [GeneratedRegex(@"^(?:DE?-)?[0-9]{5}\z", Options)]
    private static partial Regex GermanPostalCode();

    [GeneratedRegex(@"^[0-9]{5}(?:-?[0-9]{4})?\z")]
    private static partial Regex AmericanPostalCode();

    [GeneratedRegex(@"^(?:GIR0AA|[A-Z]{1,2}[0-9][A-Z0-9]?[0-9][A-Z]{2})\z", Options)]
    private static partial Regex BritishPostalCode();

    [GeneratedRegex(@"^(?:FR?-)?[0-9]{5}\z", Options)]
    private static partial Regex FrenchPostalCode();
}
