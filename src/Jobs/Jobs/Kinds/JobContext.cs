namespace Tandem.Jobs;

/// <summary>The job that a handler is running.</summary>
public sealed class JobContext
{
    private const int MaxProgressMessageLength = 1000;

    private readonly Func<JobProgress, Task> _saveProgress;

    internal JobContext(Func<JobProgress, Task> saveProgress) => _saveProgress = saveProgress;

    /// <summary>The job's id, which is the same for every attempt.</summary>
    public long Id { get; internal init; }

    /// <summary>The number of this attempt, from 1. A manual retry starts again at 1.</summary>
    public int Attempt { get; internal init; }

    /// <summary>When the job was enqueued.</summary>
    public DateTimeOffset CreatedAt { get; internal init; }

    internal ValueJson Values { get; init; } = ValueJson.Default;

    internal TimeSpan? Timeout { get; init; }

    internal string? Result { get; private set; }

    /// <summary>
    /// Stores a value with the job's success. The API and the dashboard show it with secrets masked;
    /// <see cref="IJobs.FindAsync"/> gives it whole.
    /// </summary>
    public void SetResult(object? result) => Result = Values.WriteReport(result);

    /// <summary>Shows how far the job is. It is stored at once, outside the unit of work.</summary>
    /// <param name="percent">From 0 to 100.</param>
    /// <param name="message">What the job is doing.</param>
    /// <exception cref="ArgumentOutOfRangeException">The percentage is not between 0 and 100.</exception>
    public Task ReportProgressAsync(double percent, string? message = null)
    {
        if (percent is not (>= 0 and <= 100))
        {
            throw new ArgumentOutOfRangeException(nameof(percent), percent, "Progress is between 0 and 100.");
        }

        var clippedMessage = message is null ? null : StorableText.Truncate(message, MaxProgressMessageLength);
        return _saveProgress(new JobProgress(percent, clippedMessage));
    }
}
