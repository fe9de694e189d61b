using System.Text.RegularExpressions;

namespace Tandem.Jobs;

/// <summary>Finds the app's own frames in a stack trace from .NET, the JVM, JavaScript or Python, in a form that a rebuild does not change.</summary>
internal static partial class StackFrames
{
    private const int Most = 8;

    private static readonly string[] ForeignNames =
    [
        "System.",
        "Microsoft.",
        "Npgsql.",
        "Dapper.",
        "Hangfire.",
        "Polly.",
        "Newtonsoft.",
        "MailKit.",
        "lambda_method",
        "InvokeStub_",
        "Tandem.Data.",
        "Tandem.Jobs.",
        "Tandem.Host.",
        "Tandem.Migrations.",
        "java.",
        "javax.",
        "jdk.",
        "sun.",
        "kotlin.",
        "org.springframework.",
    ];

    private static readonly string[] ForeignPlaces =
    [
        "node_modules",
        "node:",
        "site-packages",
        "dist-packages",
        "/lib/python",
        "<frozen ",
    ];

    public static IEnumerable<string> OwnIn(string? stack)
    {
        var frames = (stack ?? "").Split('\n').Select(Read).OfType<string>();
        return stack?.StartsWith("Traceback", StringComparison.Ordinal) == true ? frames.Reverse() : frames;
    }

    /// <summary>The innermost frames. Recursion and a method's own lambdas count once.</summary>
    public static IEnumerable<string> Stable(IEnumerable<string> frames) =>
        frames.Select(Demangle).Distinct().Take(Most);

    private static string? Read(string line)
    {
        var text = line.AsSpan().Trim();
        var (name, place) =
            text.StartsWith("at ") ? Split(text[3..])
            : text.StartsWith("File \"") && text.LastIndexOf(", in ") is > 0 and var at
                ? ($"{line.Split('"')[1].Split('/', '\\')[^1]} {text[(at + 5)..]}", line)
            : text.IndexOf("@http") is > 0 and var sign && !text.Contains(' ') ? (text[..sign].ToString(), line)
            : default;
        return
            name is null
            || Array.Exists(ForeignNames, foreign => name.StartsWith(foreign, StringComparison.Ordinal))
            || Array.Exists(ForeignPlaces, place.Contains)
            ? null
            : name;
    }

    private static (string? Name, string Place) Split(ReadOnlySpan<char> frame)
    {
        frame = frame.StartsWith("async ") ? frame[6..] : frame;
        var name = frame.IndexOf('(') is >= 0 and var bracket ? frame[..bracket].Trim() : frame;
        name = name.IndexOf(" in ") is > 0 and var file ? name[..file] : name;

        // A frame without a function is only a file, of which the folder and the line may change.
        return (name[(name.LastIndexOfAny('/', '\\') + 1)..].ToString(), frame.ToString());
    }

    private static string Demangle(string frame) =>
        Generated().Replace(frame, "").Replace('+', '.').Replace("..", ".", StringComparison.Ordinal);

    // Closure classes, state machines, lambda and local function numbers, generic arity, JVM lambdas, bundle hashes and positions.
    [GeneratedRegex(
        @"<>c(?:__DisplayClass[0-9_]+)?|>[bd](?:__[0-9_]+)?|(?<=>)g__|\|[0-9_]+|\.MoveNext$|`[0-9]+|\[[^\]]*\]|[<>]|\$Proxy[0-9]+|\$\$\w+\$\$\w+|lambda\$|\$[0-9]+|[.-](?=[a-zA-Z_]*[0-9])\w{8,}(?=\.m?js)|\?.*|(?::(?:line )?[0-9]+)+$"
    )]
    private static partial Regex Generated();
}
