using System.Text.RegularExpressions;

namespace Tandem.Jobs;

/// <summary>
/// Finds the app's own frames in a stack trace from .NET, the JVM, JavaScript or Python, in a form that a rebuild does
/// not change.
/// </summary>
/// <remarks>The frames go into stored fingerprints, so any change to a result needs a new version of those.</remarks>
internal static partial class StackFrames
{
    private const int MaxFrames = 8;

    private static readonly string[] LibraryNamePrefixes =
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

    private static readonly string[] LibraryLocations =
    [
        "node_modules",
        "node:",
        "site-packages",
        "dist-packages",
        "/lib/python",
        "<frozen ",
    ];

    /// <summary>The frames, innermost first.</summary>
    public static IEnumerable<StackFrame> Read(string stack)
    {
        var frames = stack.Split('\n').Select(ReadFrame).OfType<StackFrame>();

        // Python prints the innermost frame last.
        return stack.StartsWith("Traceback", StringComparison.Ordinal) ? frames.Reverse() : frames;
    }

    /// <summary>The names of the frames that are not a library's, innermost first.</summary>
    public static IEnumerable<string> FindAppFrames(string stack) =>
        Read(stack).Where(frame => !frame.IsLibrary).Select(frame => frame.Name);

    /// <summary>
    /// The innermost frames without what compilers and bundlers add. Recursion and a method's own lambdas count once.
    /// </summary>
    public static IEnumerable<string> Normalize(IEnumerable<string> frames) =>
        frames.Select(Demangle).Distinct().Take(MaxFrames);

    private static StackFrame? ReadFrame(string line)
    {
        if (Parse(line) is not { } frame)
        {
            return null;
        }

        var isLibrary =
            Array.Exists(LibraryNamePrefixes, prefix => frame.Name.StartsWith(prefix, StringComparison.Ordinal))
            || Array.Exists(LibraryLocations, frame.Text.Contains);
        return new StackFrame(frame.Name, isLibrary);
    }

    // Null for a line that is no frame.
    private static Frame? Parse(string line)
    {
        var text = line.AsSpan().Trim();

        // .NET, the JVM and V8: at Shop.Orders.Place(Order order) in /src/Orders.cs:line 12
        if (text.StartsWith("at "))
        {
            return ParseAfterAt(text["at ".Length..]);
        }

        // Python: File "/app/orders.py", line 12, in place
        var beforeFunction = text.StartsWith("File \"") ? text.LastIndexOf(", in ") : -1;
        if (beforeFunction > 0)
        {
            var path = line.Split('"')[1];
            var fileName = path.Split('/', '\\')[^1];
            var function = text[(beforeFunction + ", in ".Length)..];
            return new Frame($"{fileName} {function}", line);
        }

        // Firefox and Safari: place@https://shop.example/app.js:12:3
        var atSign = text.IndexOf("@http");
        if (atSign > 0 && !text.Contains(' '))
        {
            return new Frame(text[..atSign].ToString(), line);
        }

        return null;
    }

    private static Frame ParseAfterAt(ReadOnlySpan<char> text)
    {
        if (text.StartsWith("async "))
        {
            text = text["async ".Length..];
        }

        var bracket = text.IndexOf('(');
        var name = bracket >= 0 ? text[..bracket].Trim() : text;
        var beforeFile = name.IndexOf(" in ");
        if (beforeFile > 0)
        {
            name = name[..beforeFile];
        }

        // A frame without a function is only a file, of which the folder and the line may change.
        var withoutFolder = name[(name.LastIndexOfAny('/', '\\') + 1)..];
        return new Frame(withoutFolder.ToString(), text.ToString());
    }

    private static string Demangle(string frame) =>
        GeneratedPart().Replace(frame, "").Replace('+', '.').Replace("..", ".", StringComparison.Ordinal);

    [GeneratedRegex(
        // C#: closure classes, lambdas, state machines and local functions, with their numbers.
        @"<>c(?:__DisplayClass[0-9_]+)?|>[bd](?:__[0-9_]+)?|(?<=>)g__|\|[0-9_]+|\.MoveNext$"
            // Generic arity and arguments, and the angle brackets that are left.
            + @"|`[0-9]+|\[[^\]]*\]|[<>]"
            // The JVM: proxies, lambdas and anonymous classes.
            + @"|\$Proxy[0-9]+|\$\$\w+\$\$\w+|lambda\$|\$[0-9]+"
            // JavaScript: the hash in a bundle's name, and a query string.
            + @"|[.-](?=[a-zA-Z_]*[0-9])\w{8,}(?=\.m?js)|\?.*"
            // The line and the column.
            + @"|(?::(?:line )?[0-9]+)+$"
    )]
    private static partial Regex GeneratedPart();

    /// <param name="Name">Its function, or else its file.</param>
    /// <param name="Text">The whole frame, with the path of its file.</param>
    private readonly record struct Frame(string Name, string Text);
}
