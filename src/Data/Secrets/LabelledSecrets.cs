using System.Buffers;
using System.Text.RegularExpressions;

namespace Tandem.Data;

/// <summary>
/// Finds the secrets that follow a label: a secret's name and a separator, as in <c>password=hunter2</c>,
/// <c>"token": "abc"</c> or <c>--api-key abc</c>. Messages have the same shape, as in <c>Invalid token: expired</c>,
/// and <see cref="OrdinaryText"/> tells the two apart.
/// </summary>
internal static partial class LabelledSecrets
{
    private const int MaxNameLength = 64;

    // One form to a line: name=value in the syntax of most languages, and a command's option, also in a list of arguments.
    private static readonly Regex Label = new(
        $$"""
        (?:{{SecretNames.SecretWords}})[\w-]*(?:\[\])?\\?["']?\]?[ \t]*(?:=>|:=|=|:)[ \t]*(?:string\(\d+\) |(?:[|>]-?)?\r?\n[ \t]+)?
        --[\w-]*(?:{{SecretNames.SecretWords}})(?:[ \t]+|["'], ?)
        """.ReplaceLineEndings("|"),
        SecretNames.LinearTimeOptions
    );

    private static readonly Regex PasswordName = new(SecretNames.PasswordWords, SecretNames.LinearTimeOptions);
    private static readonly Regex HeaderName = new(SecretNames.HeaderWords, SecretNames.LinearTimeOptions);

    private static readonly SearchValues<char> EndOfName = SearchValues.Create("\\\"'[]=:");
    private static readonly SearchValues<char> EndOfLine = SearchValues.Create("\r\n");
    private static readonly SearchValues<char> EndOfSetting = SearchValues.Create(";\r\n");
    private static readonly SearchValues<char> EndOfWord = SearchValues.Create(" \t\r\n");
    private static readonly SearchValues<char> EndOfParameter = SearchValues.Create(" \t\r\n&\"'");
    private static readonly SearchValues<char> EndOfToken = SearchValues.Create(" \t\r\n;&,\"'");

    public static bool HasLabel(string text) => Label.IsMatch(text);

    public static void Find(string text, List<TextRange> found)
    {
        var maskedUntil = 0;
        foreach (var match in Label.EnumerateMatches(text))
        {
            var valueStart = match.Index + match.Length;
            if (match.Index < maskedUntil || valueStart == text.Length)
            {
                continue;
            }

            var label = ReadLabel(text, match.Index, valueStart);
            var rest = text.AsSpan(valueStart);
            if (IsNoSecret(label, rest))
            {
                continue;
            }

            var length = LengthOfValue(label, rest);
            if (length > 0)
            {
                maskedUntil = valueStart + length;
                found.Add(new TextRange(valueStart, maskedUntil));
            }
        }
    }

    // The match starts at the secret word, which may be the end of a longer name.
    private static SecretLabel ReadLabel(string text, int matchStart, int valueStart)
    {
        var nameStart = matchStart;
        while (nameStart > 0 && matchStart - nameStart < MaxNameLength && IsNameCharacter(text[nameStart - 1]))
        {
            nameStart--;
        }

        var whole = text.AsSpan(nameStart, valueStart - nameStart).TrimEnd();
        var separatorStart = whole.IndexOfAny(EndOfName);
        var name = (separatorStart < 0 ? whole : whole[..separatorStart]).TrimEnd();
        return new SecretLabel
        {
            Before = text.AsSpan(0, nameStart),
            Name = name,
            Separator = whole[name.Length..].TrimStart(),
            IsPassword = PasswordName.IsMatch(name),
        };
    }

    private static bool IsNameCharacter(char c) => char.IsAsciiLetterOrDigit(c) || c is '_' or '-' or '.';

    private static bool IsNoSecret(SecretLabel label, ReadOnlySpan<char> rest)
    {
        // Such as Token::new, or token == null.
        var isOperator = label.Separator is [.., ':' or '='] && rest[0] == label.Separator[^1] && !label.IsPassword;
        if (isOperator || IsMaskedAlready(rest) || NameOfSomethingElse().IsMatch(label.Name))
        {
            return true;
        }

        // The shell's working directory.
        if (label.Name is "PWD" or "OLDPWD" && rest[0] == '/')
        {
            return true;
        }

        if (char.IsAsciiDigit(rest[0]) && SecretNames.IsQuantity(label.Name) && Number().IsMatch(rest))
        {
            return true;
        }

        return Literal().IsMatch(rest) || (!label.IsAssignment && OrdinaryText.Follows(label, rest));
    }

    private static bool IsMaskedAlready(ReadOnlySpan<char> rest) =>
        rest.StartsWith(Redactor.Mask)
        && (rest.Length == Redactor.Mask.Length || !char.IsLetterOrDigit(rest[Redactor.Mask.Length]));

    // Where the end of a value cannot be told, more is masked rather than less.
    private static int LengthOfValue(SecretLabel label, ReadOnlySpan<char> rest)
    {
        if (label.IsQueryParameter)
        {
            return LengthUntil(rest, EndOfParameter);
        }

        var quoted = QuotedValue().EnumerateMatches(rest);
        if (quoted.MoveNext())
        {
            return quoted.Current.Length;
        }

        var isStructure = rest[0] is '[' or '{' or '(' or '"' or '\'';
        var isPasswordLine = label.IsPassword && label.StartsLine && !label.IsAssignment && !label.IsOption;
        if (isStructure || isPasswordLine || HeaderName.IsMatch(label.Name))
        {
            return LengthUntil(rest, EndOfLine);
        }

        if (!label.IsPassword)
        {
            return LengthUntil(rest, EndOfToken);
        }

        // A password may hold any character, and in a connection string spaces too.
        if (label.Separator is "=" && ConnectionStringName().IsMatch(label.Name))
        {
            return LengthUntil(rest, EndOfSetting);
        }

        return rest[..LengthUntil(rest, EndOfWord)].TrimEnd(",;").Length;
    }

    private static int LengthUntil(ReadOnlySpan<char> text, SearchValues<char> end)
    {
        var index = text.IndexOfAny(end);
        return index < 0 ? text.Length : index;
    }

    // TokenExpiredError, token_type and PasswordPolicy are about a secret, but do not hold it.
    [GeneratedRegex(
        @"(?:exception|error|warning|type|name|file|path|endpoint|policy|provider|service|handler"
            + @"|validator|controller|manager|status|mode|scheme|method|[-_]at|izer|secretary)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.RightToLeft
    )]
    private static partial Regex NameOfSomethingElse();

    [GeneratedRegex(
        @"(?:password|pwd)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.RightToLeft
    )]
    private static partial Regex ConnectionStringName();

    [GeneratedRegex(@"\A\d{1,13}(?![\w-])")]
    private static partial Regex Number();

    [GeneratedRegex(
        @"\A(?:null|nil|none|undefined|true|false|''|""""|<nil>)(?:\z|[\s,;&)}\]])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Literal();

    // JSON inside a JSON string; double quotes; single quotes, also as Python's bytes. A doubled quote is an escaped one.
    [GeneratedRegex("""\A(?:\\"[^"\r\n]*\\"|"(?>[^"\\\r\n]+|\\.|"")*"|b?'(?>[^'\\\r\n]+|\\.|'')*')""")]
    private static partial Regex QuotedValue();
}
