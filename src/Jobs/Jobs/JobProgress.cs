namespace Tandem.Jobs;

/// <summary>How far a job is.</summary>
/// <param name="Percent">From 0 to 100.</param>
/// <param name="Message">What it is doing.</param>
public sealed record JobProgress(double Percent, string? Message);
