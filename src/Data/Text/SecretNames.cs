using System.Text.Json;
using System.Text.RegularExpressions;

namespace Tandem.Data;

/// <summary>Guesses from the name of a member, header or setting whether its value is a secret.</summary>
internal static partial class SecretNames
{
    /// <summary>For patterns that run on text from outside, where backtracking could take very long.</summary>
    public const RegexOptions LinearTimeOptions =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking;

    /// <summary>Names of secrets that people choose, whose values may therefore look like any ordinary word.</summary>
    public const string PasswordWords = @"passw(?:or)?d|passphrase|passcode|pwd|(?:\b|_)pass\b|(?-i:[a-z]Pass\b)";

    /// <summary>Headers whose whole value is secret, spaces and all.</summary>
    public const string HeaderWords = "authorization|cookie";

    /// <summary>Every word that marks a name as a secret's.</summary>
    public const string SecretWords =
        PasswordWords
        + "|"
        + HeaderWords
        + "|token|secret|credential|jwt|sess(?:ion[-_]?)?id|client[-_]?assertion"
        + "|(?:api|admin|private|access|account|auth|signing|encryption|master|license|subscription)[-_ ]?key"
        + "|(?-i:[A-Z]_KEY)|key-data"
        + @"|\bx-[\w-]*(?:auth|key|signature|session)|sharedaccesssignature|(?:\b|_)auth\b";

    private static readonly Regex SecretName = new($@"{SecretWords}|\bauthentication\b", LinearTimeOptions);

    public static bool IsSecret(string name) => SecretName.IsMatch(name);

    /// <summary>
    /// Whether a JSON member's value must be masked. A boolean is never a secret, and neither is a quantity such as
    /// <c>"max_tokens": 100</c>.
    /// </summary>
    public static bool ShouldMaskValue(string name, JsonValueKind kind) =>
        kind switch
        {
            JsonValueKind.Undefined or JsonValueKind.Null or JsonValueKind.True or JsonValueKind.False => false,
            JsonValueKind.Number => IsSecret(name) && !IsQuantity(name),
            _ => IsSecret(name),
        };

    /// <summary>Whether a command-line argument is an option like <c>--password</c>, which a secret follows.</summary>
    public static bool IsSecretOption(string argument) =>
        argument.StartsWith("--", StringComparison.Ordinal)
        && !argument.AsSpan().ContainsAny("= ")
        && IsSecret(argument);

    /// <summary>Whether a name is that of a count or a duration, such as <c>token_lifetime</c>.</summary>
    public static bool IsQuantity(ReadOnlySpan<char> name) => QuantityPattern().IsMatch(name);

    [GeneratedRegex(
        "tokens|count(?![a-z])(?<!account)|length|limit|ttl|timeout|expir|lifetime|attempts",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex QuantityPattern();
}
