using System.Text.RegularExpressions;

namespace Tandem.Jobs;

/// <summary>What a fingerprint takes from the text of a stack trace.</summary>
internal sealed partial class StackSummary(string stack)
{
    /// <summary>The app's frames in .NET, the JVM, JavaScript or Python.</summary>
    public string[] AppFrames => field ??= [.. StackFrames.Normalize(StackFrames.FindAppFrames(stack))];

    /// <summary>The app's frames in any other language.</summary>
    public string[] OtherAppFrames => field ??= NamesOf(OtherFrames.Where(frame => !frame.IsLibrary));

    /// <summary>For a stack without a frame of the app's: its libraries' frames, without those that differ from run to run.</summary>
    public string[] LibraryFrames =>
        field ??= NamesOf(
            (OtherFrames.Count > 0 ? OtherFrames : StackFrames.Read(stack)).Where(frame =>
                !Plumbing().IsMatch(frame.Name)
            )
        );

    /// <summary>The words of the innermost exception that say what happened. Empty if there is only one exception.</summary>
    public string Cause => field ??= RootCause.Find(stack) is { } cause ? new MessageShape(cause).FixedWords() : "";

    private List<StackFrame> OtherFrames => field ??= OtherStackFrames.Read(stack);

    private static string[] NamesOf(IEnumerable<StackFrame> frames) =>
        [.. StackFrames.Normalize(frames.Select(frame => frame.Name))];

    // Whether these appear depends on scheduling, on reflection and on what the JIT has inlined.
    [GeneratedRegex(
        @"^(?:System\.(?:Runtime|Threading|Reflection)|lambda_method|InvokeStub_|(?:jdk|sun)\.|java\.(?:lang\.reflect|util\.concurrent))"
            + @"|ThrowHelper|processTicksAndRejections|runMicrotasks|runNextTicks|listOnTimeout|processTimers"
    )]
    private static partial Regex Plumbing();
}
