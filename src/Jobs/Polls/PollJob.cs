namespace Tandem.Jobs;

/// <summary>One run of a poll with a long interval. This is a stored format.</summary>
[Job("tandem.poll", Queue = "polls", Retention = "5m")]
internal sealed record PollJob(string Poll, Guid Claim, int MaxAttempts, TimeSpan Shift = default);
