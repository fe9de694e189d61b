namespace Tandem.Jobs;

/// <summary>How a bulk run went.</summary>
/// <param name="Results">
/// One result per item, in the items' order. An item that was never tried has 0 attempts and the code BND003.
/// </param>
/// <param name="WasStopped">Whether the run stopped early because too many items failed.</param>
public sealed record BulkResult<T>(IReadOnlyList<RunResult<T>> Results, bool WasStopped)
{
    /// <summary>The share of items without a value, from 0 to 1.</summary>
    public double ErrorRate =>
        Results.Count == 0 ? 0 : (double)Results.Count(result => !result.Succeeded) / Results.Count;
}
