namespace Tandem.LoadTests;

/// <summary>Lets a scenario wait for the moment at which a <see cref="BenchJob"/> starts.</summary>
internal sealed class JobStartSignal
{
    /// <summary>The next job to start completes this with its <see cref="Stopwatch"/> timestamp.</summary>
    public TaskCompletionSource<long>? NextStart { get; set; }
}
