namespace Tandem.Data;

/// <summary>One Hangfire transaction, as data. Any number of them can be written together.</summary>
internal sealed class JobWrite
{
    public List<JobChange> Changes { get; } = [];

    public List<CounterChange> Counters { get; } = [];

    public List<Statement> Statements { get; } = [];

    public List<ErrorReport> Errors { get; } = [];
}
