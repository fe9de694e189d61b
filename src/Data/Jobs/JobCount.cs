namespace Tandem.Data;

/// <summary>How many jobs of one queue are in one state.</summary>
/// <param name="Queue">Null for jobs that have been pruned.</param>
/// <param name="State">Hangfire's name of the state.</param>
/// <param name="Jobs">How many.</param>
internal sealed record JobCount(string? Queue, string State, long Jobs);
