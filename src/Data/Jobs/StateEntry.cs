namespace Tandem.Data;

/// <summary>An entry of a job's Hangfire state history.</summary>
/// <param name="Name">Hangfire's name of the state.</param>
/// <param name="Reason">Why the job entered it.</param>
/// <param name="Data">A JSON object of strings.</param>
internal sealed record StateEntry(string Name, string? Reason, string Data);
