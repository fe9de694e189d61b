using System.Text.RegularExpressions;

namespace Tandem.Jobs;

/// <summary>Separates a log message from a stack trace that has been printed into it.</summary>
internal static partial class EmbeddedStack
{
    /// <summary>The stack is empty if the message has none, and the text is then the whole message.</summary>
    public static (string Text, string Stack) Split(string message)
    {
        // A logger may have put the whole stack on one line.
        var unfolded = FoldedFrame().Count(message) > 1 ? FoldedFrame().Replace(message, "\n   ") : message;
        var lines = OtherStackFrames.WithoutOtherGoroutines(unfolded).Split('\n');
        var frameLines = Enumerable.Range(1, lines.Length - 1).Where(index => IsFrame(lines, index)).ToHashSet();
        if (frameLines.Count == 0)
        {
            return (message, "");
        }

        // Python names the exception after its frames, so lines of text count wherever they stand.
        var text = lines.Where(
            (line, index) => index == 0 || !(frameLines.Contains(index) || OtherPartOfStack().IsMatch(line))
        );
        return (string.Join('\n', text), unfolded);
    }

    private static bool IsFrame(string[] lines, int index) =>
        CommonFrame().IsMatch(lines[index]) || OtherStackFrames.ReadAt(lines, index) is not null;

    // The space before a frame of .NET or the JVM, or before one of .NET's separators.
    [GeneratedRegex(@"(?<!\s)\s+(?=at [\w$<>`]+\.[^\s(]+\(|--- End of |---> )")]
    private static partial Regex FoldedFrame();

    [GeneratedRegex(@"^\s+(?:at \S.*(?:\(|:[0-9])|File "".*"", line [0-9])|^[^\s@]+@https?://\S+:[0-9]")]
    private static partial Regex CommonFrame();

    [GeneratedRegex(@"^(?:\s|--- End of |goroutine |created by |Caused by|#[0-9]+ )")]
    private static partial Regex OtherPartOfStack();
}
