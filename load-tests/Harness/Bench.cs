namespace Tandem.LoadTests;

/// <summary>One run: it lets contestants take turns, and gathers their results.</summary>
internal sealed class Bench : IDisposable
{
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(3);

    private string _scenario = "";
    private int _rounds;

    public Bench(BenchOptions options)
    {
        Options = options;
        Sites = new(Databases, options);
    }

    public BenchOptions Options { get; }

    public Databases Databases { get; } = new();

    public Sites Sites { get; }

    public Report Report { get; } = new();

    public static async Task UntilAsync(Database database, string condition, TimeSpan pause)
    {
        using var deadline = new CancellationTokenSource(Deadline);
        while (!await database.FirstOrDefaultAsync<bool>(condition))
        {
            await Task.Delay(pause, deadline.Token);
        }
    }

    /// <summary>A benchmark whose work was not really done has measured nothing.</summary>
    public static void Verify(bool holds, string what)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"The outcome is wrong. Expected: {what}");
        }
    }

    /// <summary>A scenario that fails loses its figures, and the others still run.</summary>
    public async Task RunAsync(string name, Func<Bench, Task> scenario, int usualRounds)
    {
        _rounds = Options.Rounds ?? usualRounds;
        Console.WriteLine($"== {_scenario = name}");
        try
        {
            await scenario(this);
        }
        catch (Exception exception)
        {
            Console.WriteLine($"   FAILED: {exception.Message}");
            Report.Results.RemoveAll(result => result.Scenario == name);
            Report.Failures[name] = exception.Message;
        }

        Report.Save();
    }

    /// <summary>Ends the servers that scenarios over HTTP share, which saves each of those a long warm-up, and drops their databases.</summary>
    public Task ClearAsync()
    {
        Sites.Dispose();
        return Databases.DropAsync();
    }

    /// <summary>Measures Tandem on the usual data, its peers, and Tandem on ten times the data. Returns the first.</summary>
    public async Task<Sample> CompareAsync(
        string measure,
        string unit,
        Func<int, Task<Sample>> oursAtScale,
        Peer[] peers,
        Goal? whenLarger = null
    )
    {
        Peer[] others = Options.Url is null
            ? [.. peers, new("ten times the data", null, () => oursAtScale(Databases.Large))]
            : [];
        var samples = await AlternateAsync([new("Tandem", null, () => oursAtScale(Databases.Usual)), .. others]);
        if (others.Length == 0)
        {
            Add(measure, unit, samples[0], null, null, null);
            return samples[0];
        }

        foreach (var (index, peer) in peers.Index())
        {
            Add(measure, unit, samples[0], peer.Name, samples[index + 1], peer.Goal);
        }

        Add($"{measure}, on ten times the data", unit, samples[^1], "the usual data", samples[0], whenLarger);
        return samples[0];
    }

    /// <summary>After a round that does not count, measures the contestants in turn, so that a drifting machine favours none. Returns each one's median round.</summary>
    public async Task<Sample[]> AlternateAsync(params Peer[] contestants)
    {
        var samples = contestants.SelectArray(_ => new List<Sample>());
        for (var round = 0; round <= _rounds; round++)
        {
            foreach (var (index, contestant) in contestants.Index().Where(one => round > 0 || !one.Item.WarmsItself))
            {
                var sample = await contestant.MeasureAsync();
                samples[index].AddRange(round > 0 ? [sample] : []);
                Console.WriteLine($"   {(round > 0 ? $"round {round}" : "warm-up")}: {contestant.Name} {sample}");
            }
        }

        return samples.SelectArray(Sample.MedianOf);
    }

    public void Add(string measure, string unit, Sample ours, string? baselineName, Sample? baseline, Goal? goal) =>
        Report.Results.Add(new(_scenario, measure, unit, ours, baselineName, baseline, goal));

    public void Dispose()
    {
        Sites.Dispose();
        Databases.Dispose();
    }
}
