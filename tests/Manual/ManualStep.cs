namespace Tandem.Tests;

/// <summary>One thing that a reader does or sees while following a page.</summary>
internal abstract record ManualStep
{
    /// <summary>Starts a program on a new database, in place of the one that is running.</summary>
    internal sealed record Start(string Program, string[] Arguments) : ManualStep;

    /// <summary>Types commands into a shell, and compares what they print if the page shows that.</summary>
    internal sealed record Run(string Commands, string? Output) : ManualStep;

    /// <summary>Sees lines in the running program's own terminal.</summary>
    internal sealed record ExpectPrinted(string Lines) : ManualStep;
}
