using System.Text.RegularExpressions;

namespace Tandem.Jobs;

/// <summary>Reads the stack traces of the languages that <see cref="StackFrames"/> does not know.</summary>
/// <remarks>The frames go into stored fingerprints, so any change to a result needs a new version of those.</remarks>
internal static partial class OtherStackFrames
{
    // A longer line is no frame, and would make the patterns slow.
    private const int MaxLineLength = 500;

    private static readonly Language[] Languages =
    [
        new(GoFrame(), GoLibrary()),
        new(RubyFrame(), RubyLibrary()),
        new(PhpFrame(), PhpLibrary()),
        new(RustFrame(), RustLibrary()),
        new(ElixirFrame(), ElixirLibrary()),
        new(DartFrame(), DartLibrary()),
        new(AppleFrame(), AppleLibrary()),
        new(PythonGroupFrame(), PythonLibrary()),
    ];

    /// <summary>The frames, innermost first.</summary>
    public static List<StackFrame> Read(string stack)
    {
        var lines = WithoutOtherGoroutines(stack).Split('\n');
        var frames = new List<StackFrame>();
        for (var index = 0; index < lines.Length; index++)
        {
            if (ReadAt(lines, index) is { } frame)
            {
                frames.Add(frame);
            }
        }

        // Python prints the innermost frame last.
        return RootCause.IsPythonGroup(stack) ? [.. Enumerable.Reverse(frames)] : frames;
    }

    /// <summary>The frame that begins at a line, or null. Go and Rust give its file on the next line.</summary>
    public static StackFrame? ReadAt(string[] lines, int index)
    {
        var line = lines[index].Trim();
        if (line.Length > MaxLineLength || line.StartsWith("at ", StringComparison.Ordinal))
        {
            return null;
        }

        var next = index + 1 < lines.Length && lines[index + 1].Length <= MaxLineLength ? lines[index + 1].Trim() : "";
        var text = $"{line}\n{next}";
        foreach (var language in Languages)
        {
            if (language.Frame.Match(text) is { Success: true } match)
            {
                var name = $"{match.Groups["file"]} {match.Groups["name"]}".Trim();
                return new StackFrame(name, IsLibrary: language.Library.IsMatch(match.Value));
            }
        }

        return null;
    }

    /// <summary>Go prints the goroutine that failed first, and may add whichever others were running.</summary>
    public static string WithoutOtherGoroutines(string stack) =>
        Goroutine().Matches(stack) is [_, var second, ..] ? stack[..second.Index] : stack;

    [GeneratedRegex(@"^goroutine [0-9]+ ", RegexOptions.Multiline)]
    private static partial Regex Goroutine();

    // main.(*Orders).Place(0xc000012345), and then /app/orders.go:12 +0x1d
    [GeneratedRegex(@"^(?<name>\S+)\([^()\n]*\)\n.*\.go:[0-9]+")]
    private static partial Regex GoFrame();

    [GeneratedRegex(
        @"^(?:panic\(|runtime[./]|reflect\.|net/http\.)|/pkg/mod/|/vendor/|@v[0-9]|/(?:usr/local|lib)/go[^/]*/"
    )]
    private static partial Regex GoLibrary();

    // from /app/models/order.rb:12:in 'block in Order#place'
    [GeneratedRegex(
        @"^(?:from )?(?:\S*/)?(?<file>[^\s/]+):[0-9]+:in [`'](?:block (?:\([^)\n]*\) )?in )?(?<name>[^'\n]+)'"
    )]
    private static partial Regex RubyFrame();

    [GeneratedRegex(@"/gems/|/lib/ruby/|<internal:")]
    private static partial Regex RubyLibrary();

    // #0 /app/src/Orders.php(12): Shop\Orders->place()
    [GeneratedRegex(@"^#[0-9]+ (?:\S.*\([0-9]+\)|\[internal function\]): (?<name>[^\s(]+)\(")]
    private static partial Regex PhpFrame();

    [GeneratedRegex(@"[/\\]vendor[/\\]")]
    private static partial Regex PhpLibrary();

    // 3: shop::orders::place::h0123456789abcdef, and then at ./src/orders.rs:12:5
    [GeneratedRegex(@"^[0-9]+: +(?:0x[0-9a-f]+ - )?(?<name>[<\w].*?::.+?)(?:::h[0-9a-f]{16})?\n(?:at .*)?")]
    private static partial Regex RustFrame();

    [GeneratedRegex(@"^[^\n]*?[ <](?:std|core|alloc|tokio|__rustc)::|/rustc/|\.cargo/")]
    private static partial Regex RustLibrary();

    // (shop 0.1.0) lib/shop/orders.ex:12: Shop.Orders.place/1
    [GeneratedRegex(
        @"^(?:\([^)\n]+\) )?\S+\.(?:exs?|erl):[0-9]+: (?:anonymous fn/[0-9]+ in )?(?<name>[\w.:]+\.[^\s/(]+)"
    )]
    private static partial Regex ElixirFrame();

    [GeneratedRegex(
        @"^\((?:elixir|stdlib|kernel|erts|phoenix|plug|ecto|cowboy|bandit|oban|telemetry|db_connection)|deps/"
    )]
    private static partial Regex ElixirLibrary();

    // #0      Orders.place (package:shop/orders.dart:12:5)
    [GeneratedRegex(@"^#[0-9]+ +(?<name>\S.*) \((?:package|dart|file):.*")]
    private static partial Regex DartFrame();

    [GeneratedRegex(@"\((?:dart:|package:flutter/)")]
    private static partial Regex DartLibrary();

    // 2   Shop   0x0000000100a1b2c4 Orders.place() + 52
    [GeneratedRegex(@"^[0-9]+ +\S+\s+0x[0-9a-f]+ (?!0x)(?<name>.+?) \+ [0-9]+")]
    private static partial Regex AppleFrame();

    [GeneratedRegex(@"^[0-9]+ +(?:lib|dyld|Foundation|Core|UIKit|AppKit|SwiftUI|GraphicsServices)")]
    private static partial Regex AppleLibrary();

    // In an exception group:   |   File "/app/orders.py", line 12, in place
    [GeneratedRegex(@"^\| +File ""(?:[^""\n]*[/\\])?(?<file>[^""/\\\n]+)"", line [0-9]+, in (?<name>\S+)")]
    private static partial Regex PythonGroupFrame();

    [GeneratedRegex(@"site-packages|dist-packages|/lib/python|<frozen ")]
    private static partial Regex PythonLibrary();

    /// <param name="Frame">Matches a frame, with the group <c>name</c> and optionally <c>file</c>.</param>
    /// <param name="Library">Matches such a frame if it is not the app's own.</param>
    private sealed record Language(Regex Frame, Regex Library);
}
