namespace Tandem.Data;

/// <summary>The parts of a job that access checks look at. A plain Hangfire job has neither kind nor queue.</summary>
internal sealed record JobSubject(string? Kind, string? Queue, string Arguments, string? SealedArgs);
