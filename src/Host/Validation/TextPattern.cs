using System.Text.RegularExpressions;

namespace Tandem.Host;

/// <summary>A regular expression from outside, which cannot take long whatever it and the text are.</summary>
internal sealed class TextPattern
{
    private const int MaxPatternLength = 1000;
    private const RegexOptions Options = RegexOptions.CultureInvariant;

    private static readonly TimeSpan FirstTryTimeout = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan FallbackTimeout = TimeSpan.FromMilliseconds(250);

    // Replaced for good by the fallback once a match has timed out.
    private Regex _regex;

    /// <exception cref="FormatException">The text is no regular expression.</exception>
    public TextPattern(string pattern)
    {
        if (pattern.Length > MaxPatternLength)
        {
            throw new FormatException($"A pattern has at most {MaxPatternLength} characters.");
        }

        try
        {
            _regex = new Regex(WithStrictEnd(pattern), Options, FirstTryTimeout);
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
        catch (RegexMatchTimeoutException) when (regex.MatchTimeout == FirstTryTimeout)
        {
            _regex = CreateFallback(regex.ToString());
            return IsMatch(text);
        }
        catch (RegexMatchTimeoutException)
        {
            return null;
        }
    }

    // In .NET, $ also matches before a final line break, while \z matches only at the end.
    private static string WithStrictEnd(string pattern)
    {
        if (!pattern.EndsWith('$'))
        {
            return pattern;
        }

        var start = pattern[..^1];
        var backslashes = start.Length - start.TrimEnd('\\').Length;
        var isEscaped = backslashes % 2 == 1;
        return isEscaped ? pattern : start + @"\z";
    }

    // The engine that takes linear time is slow to build and has no lookarounds, so it is the second choice.
    private static Regex CreateFallback(string pattern)
    {
        try
        {
            return new Regex(pattern, Options | RegexOptions.NonBacktracking, FallbackTimeout);
        }
        catch (NotSupportedException)
        {
            return new Regex(pattern, Options, FallbackTimeout);
        }
    }
}
