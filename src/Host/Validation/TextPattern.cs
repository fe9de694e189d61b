using System.Text.RegularExpressions;

namespace Tandem.Host;

/// <summary>A regular expression from outside, which cannot take long whatever it and the text are.</summary>
internal sealed class TextPattern
{
    private const int Longest = 1000;
    private const RegexOptions Options = RegexOptions.CultureInvariant;

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(250);

    private Regex _regex;

    /// <exception cref="FormatException">The text is no regular expression.</exception>
    public TextPattern(string pattern)
    {
        try
        {
            // In .NET, $ also matches before a final line break.
            var endsWithAnchor =
                pattern.EndsWith('$') && (pattern.Length - 1 - pattern[..^1].TrimEnd('\\').Length) % 2 == 0;
            _regex =
                pattern.Length > Longest
                    ? throw new FormatException($"A pattern has at most {Longest} characters.")
                    : new(endsWithAnchor ? pattern[..^1] + @"\z" : pattern, Options, Glance);
        }
        catch (RegexParseException exception)
        {
            throw new FormatException($"The pattern is not valid at position {exception.Offset}: {exception.Error}.");
        }
    }

    /// <summary>Null when there was no answer in time.</summary>
    public bool? IsMatch(string text)
    {
        var regex = _regex;
        try
        {
            return regex.IsMatch(text);
        }
        catch (RegexMatchTimeoutException) when (regex.MatchTimeout == Glance)
        {
            _regex = Patient(regex.ToString());
            return IsMatch(text);
        }
        catch (RegexMatchTimeoutException)
        {
            return null;
        }
    }

    // The engine that takes linear time is slow to build and has no lookarounds, so it is the second choice.
    private static Regex Patient(string pattern)
    {
        try
        {
            return new(pattern, Options | RegexOptions.NonBacktracking, Patience);
        }
        catch (NotSupportedException)
        {
            return new(pattern, Options, Patience);
        }
    }
}
