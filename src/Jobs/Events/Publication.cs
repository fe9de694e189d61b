namespace Tandem.Jobs;

/// <summary>What became of an event.</summary>
/// <param name="Id">Its id in the log; null if it is not logged or was dropped.</param>
/// <param name="Results">What the handlers inside the transaction returned, in their order and without nulls.</param>
/// <param name="WasStopped">Whether one of those handlers stopped it from going on.</param>
/// <param name="WasDropped">Whether middleware dropped it.</param>
public sealed record Publication(string? Id, IReadOnlyList<object> Results, bool WasStopped, bool WasDropped);
