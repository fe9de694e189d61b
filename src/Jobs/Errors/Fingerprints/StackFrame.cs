namespace Tandem.Jobs;

/// <summary>One call in a stack trace.</summary>
/// <param name="Name">Its function, or else its file.</param>
/// <param name="IsLibrary">It belongs to the runtime or to a library, and not to the app.</param>
internal readonly record struct StackFrame(string Name, bool IsLibrary);
