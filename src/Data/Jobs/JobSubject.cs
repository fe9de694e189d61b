namespace Tandem.Data;

/// <summary>What decides who may refer to a job. A plain Hangfire job has neither kind nor queue.</summary>
internal sealed record JobSubject(string? Kind, string? Queue, string Arguments, string? SealedArgs);
