using System.Text.RegularExpressions;

namespace Tandem.Jobs;

/// <summary>Finds the innermost exception in the text of a stack trace.</summary>
internal static partial class RootCause
{
    private const string PythonChain = "The above exception was the direct cause";
    private const string PhpChain = "\nNext ";

    /// <summary>Its type and message, or null if the exception has no cause.</summary>
    public static string? Find(string stack)
    {
        if (IsPythonGroup(stack))
        {
            return LastOf(PythonGroupMember(), stack);
        }

        // Python and PHP print the innermost exception first, and the others print it last.
        var chain = stack.IndexOf(PythonChain, StringComparison.Ordinal);
        if (chain >= 0)
        {
            return PythonException().Match(stack[..chain]) is { Success: true } first ? first.Value : null;
        }

        if (stack.Contains(PhpChain, StringComparison.Ordinal) && stack.Contains("\n#0 ", StringComparison.Ordinal))
        {
            return stack[..stack.IndexOf('\n')];
        }

        // Ruby prints the outermost exception in the same form as its causes.
        var rubyCause = RubyException().Count(stack) > 1 ? LastOf(RubyException(), stack) : null;
        return LastOf(Cause(), stack) ?? LastOf(RustCauses(), stack) ?? rubyCause;
    }

    public static bool IsPythonGroup(string stack) =>
        stack.Contains("+ Exception Group Traceback", StringComparison.Ordinal);

    private static string? LastOf(Regex cause, string stack) =>
        cause.Matches(stack) is [.., var last] ? last.Groups[1].Value : null;

    // .NET, then the JVM and Sentry's events, then Node.js.
    [GeneratedRegex(@"^[ \t]*(?:---> (?!\(Inner Exception #)|Caused by:? |\[cause\]: )(.+)", RegexOptions.Multiline)]
    private static partial Regex Cause();

    [GeneratedRegex(@"^[A-Za-z_][\w.]*(?::.*|\r?$)", RegexOptions.Multiline)]
    private static partial Regex PythonException();

    [GeneratedRegex(@"^ +\| ([A-Za-z_][\w.]*(?::.*|\r?$))", RegexOptions.Multiline)]
    private static partial Regex PythonGroupMember();

    [GeneratedRegex(@"^[^\s:]+:[0-9]+:in [`'][^'\n]+': (.+)", RegexOptions.Multiline)]
    private static partial Regex RubyException();

    // The group keeps the last of the indented lines.
    [GeneratedRegex(@"^Caused by:\r?(?:\n {4}(?:[0-9]+: )?(.+))+", RegexOptions.Multiline)]
    private static partial Regex RustCauses();
}
