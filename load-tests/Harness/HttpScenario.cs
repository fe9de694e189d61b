namespace Tandem.LoadTests;

/// <summary>A scenario that needs only an address: its set-up, its step, the same for a baseline, and the check of its outcome.</summary>
internal sealed record HttpScenario(
    string Measure,
    string Unit,
    Work Ours,
    string BaselineName,
    Work Baseline,
    Goal? Goal
)
{
    private const int QuietMethodsPerSecond = 20;
    private static readonly TimeSpan LongestWarmUp = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan RemoteWarmUp = TimeSpan.FromSeconds(20);

    public Func<Site, Task> SetUp { get; init; } = _ => Task.CompletedTask;

    /// <summary>How many steps have had their effect. Without it, a successful reply is the outcome.</summary>
    public Func<Site, Task<long>>? Count { get; init; }

    /// <summary>Part of the effect comes after the reply. The clock then runs until all of it has.</summary>
    public bool IsDeferred { get; init; }

    /// <summary>Steps a second for a second comparison, of latency.</summary>
    public double? FixedRate { get; init; }

    public Goal? WhenLarger { get; init; }

    public Func<Bench, Peer>? FurtherPeer { get; init; }

    public async Task RunAsync(Bench bench)
    {
        Dictionary<Site, (long Done, long InDoubt)> tallies = [];
        HashSet<Site> warm = [];
        var length = TimeSpan.FromSeconds(bench.Options.Seconds);
        await CompareAsync(
            Measure,
            Unit,
            new(length, Clients: Wrk.Connections),
            Goal,
            FurtherPeer is null ? [] : [FurtherPeer(bench)],
            WhenLarger
        );
        if (FixedRate is { } rate)
        {
            await CompareAsync(
                $"{Measure}, p99 at {Sample.Figure(rate)}/s",
                "ms",
                new(length, PerSecond: rate),
                null,
                [],
                null
            );
        }

        foreach (var (site, (done, inDoubt)) in tallies.Where(_ => Count is not null))
        {
            var counted = await Count!(site);
            Bench.Verify(
                counted >= done && counted <= done + inDoubt,
                $"{done} acknowledged steps have their effect once, but {counted} have"
            );
        }

        Task CompareAsync(string measure, string unit, LoadShape shape, Goal? goal, Peer[] further, Goal? whenLarger) =>
            bench.CompareAsync(
                measure,
                unit,
                async scale => await WarmAndMeasureAsync(await bench.Sites.TandemAsync(scale), Ours, shape),
                [
                    new(BaselineName, goal, async () =>
                        await WarmAndMeasureAsync(await bench.Sites.BareAsync(), Baseline, shape)
                    ),
                    .. further,
                ],
                whenLarger
            );

        // On busy cores the JIT takes many seconds to finish, so the first call goes on until it has. A remote server cannot be asked, and gets a fixed time.
        async Task<Sample> WarmAndMeasureAsync(Site site, Work work, LoadShape shape)
        {
            var sample = await MeasureAsync(site, work, shape);
            var server = site.Server;
            var watch = Stopwatch.StartNew();
            for (
                var isCold = warm.Add(site);
                isCold && watch.Elapsed < (server is null ? RemoteWarmUp : LongestWarmUp);

            )
            {
                var before = server is null ? 0 : await server.CompiledMethodsAsync();
                sample = await MeasureAsync(site, work, shape);
                isCold =
                    server is null
                    || await server.CompiledMethodsAsync() - before > QuietMethodsPerSecond * shape.Length.TotalSeconds;
            }

            return sample;
        }

        async Task<Sample> MeasureAsync(Site site, Work work, LoadShape shape)
        {
            var isOurs = ReferenceEquals(work, Ours);
            if (isOurs && tallies.TryAdd(site, default))
            {
                await SetUp(site);
                await (site.Server?.TidyAsync() ?? Task.CompletedTask);
            }

            var usage = new Usage(site.Server?.Process);
            var (sample, done, inDoubt) = await DriveAsync(site, work, shape);
            if (isOurs)
            {
                tallies[site] = (tallies[site].Done + done, tallies[site].InDoubt + inDoubt);
                var lag = IsDeferred ? await CatchUpAsync(site, tallies[site].Done) : default;
                sample = sample with { Value = done / ((done / sample.Value) + lag.TotalSeconds) };
            }

            return usage.AddTo(shape.Clients > 0 ? sample : sample with { Value = sample.P99Ms!.Value }, done);
        }
    }

    private async Task<(Sample Rate, long Done, int InDoubt)> DriveAsync(Site site, Work work, LoadShape shape)
    {
        if (shape.Clients > 0 && work.Request is { } request)
        {
            // wrk hangs up on its last requests.
            var (requests, rate) = await Wrk.RunAsync(site, request, shape.Length);
            return (rate, requests, Wrk.Connections);
        }

        var outcome = await Driver.RunAsync(new(Measure, () => work.RunAsync(site)), shape);
        Bench.Verify(outcome.Shed.Count == 0, $"no step is shed, but {outcome.Shed.Count} were");
        return (outcome.Rate, outcome.Done.Count, 0);
    }

    private async Task<TimeSpan> CatchUpAsync(Site site, long done)
    {
        var watch = Stopwatch.StartNew();
        while (await Count!(site) < done)
        {
            Bench.Verify(watch.Elapsed < Bench.Deadline, "the work behind the replies catches up");
            await Task.Delay(25);
        }

        return watch.Elapsed;
    }
}
