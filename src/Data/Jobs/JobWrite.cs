namespace Tandem.Data;

/// <summary>One Hangfire transaction, as data. <see cref="JobWriteStore"/> can write any number of them together.</summary>
internal sealed class JobWrite
{
    public List<JobChange> Changes { get; } = [];

    public List<CounterChange> Counters { get; } = [];

    /// <summary>The transaction's other writes, such as those of <see cref="HangfireStatements"/>.</summary>
    public List<Statement> Statements { get; } = [];

    /// <summary>The reports of failed attempts, for the error inbox.</summary>
    public List<ErrorReport> Errors { get; } = [];
}
