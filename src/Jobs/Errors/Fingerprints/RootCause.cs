using System.Text.RegularExpressions;

namespace Tandem.Jobs;

/// <summary>Finds the innermost exception in the text of a stack trace.</summary>
internal static partial class RootCause
{
    private const string PythonChain = "The above exception was the direct cause";

    /// <summary>Its type and message, or null if the exception has no cause.</summary>
    public static string? Find(string stack)
    {
        // Python prints the innermost exception first, and the others print it last.
        var chain = stack.IndexOf(PythonChain, StringComparison.Ordinal);
        if (chain >= 0)
        {
            return PythonException().Match(stack[..chain]) is { Success: true } first ? first.Value : null;
        }

        return Cause().Matches(stack) is [.., var last] ? last.Groups[1].Value : null;
    }

    // .NET, then the JVM and Sentry's events, then Node.js.
    [GeneratedRegex(@"^[ \t]*(?:---> (?!\(Inner Exception #)|Caused by:? |\[cause\]: )(.+)", RegexOptions.Multiline)]
    private static partial Regex Cause();

    [GeneratedRegex(@"^[A-Za-z_][\w.]*(?::.*|\r?$)", RegexOptions.Multiline)]
    private static partial Regex PythonException();
}
