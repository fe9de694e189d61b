namespace Tandem.Jobs;

/// <summary>A poll that is being declared in code.</summary>
public sealed class PollBuilder
{
    internal PollBuilder(string id, Delegate? function, SqlSource? sql)
    {
        Id = id;
        Function = function;
        Sql = sql;
    }

    internal string Id { get; }

    internal Delegate? Function { get; }

    internal SqlSource? Sql { get; }

    internal string? Interval { get; private set; }

    internal PollOptions Options { get; private set; } = new();

    /// <summary>Sets the interval, such as <c>1s</c>, from 100 ms on. Every poll needs one.</summary>
    public PollBuilder Every(string interval)
    {
        Interval = interval;
        return this;
    }

    /// <summary>Sets the interval.</summary>
    public PollBuilder Every(TimeSpan interval) => Every(Durations.Format(interval));

    /// <summary>Sets the options.</summary>
    public PollBuilder With(PollOptions options)
    {
        Options = options;
        return this;
    }
}
