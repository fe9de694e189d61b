namespace Tandem.Jobs;

/// <summary>A failure in short.</summary>
/// <param name="Code">The id of its error code.</param>
/// <param name="Message">What happened, with secrets masked.</param>
/// <param name="ErrorId">The id of its event in the error inbox and the log.</param>
public sealed record ErrorSummary(string Code, string Message, string? ErrorId);
