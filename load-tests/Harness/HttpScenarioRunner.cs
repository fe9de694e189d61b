namespace Tandem.LoadTests;

/// <summary>Runs one <see cref="HttpScenario"/>: compares throughput, then latency, then checks the outcome.</summary>
internal sealed class HttpScenarioRunner(HttpScenario scenario, Bench bench)
{
    // A server is warm once its JIT compiles no more methods than this.
    private const int MaxCompiledMethodsPerSecond = 20;

    private static readonly TimeSpan MaxWarmUp = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan RemoteWarmUp = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan CatchUpPollInterval = TimeSpan.FromMilliseconds(25);

    // The steps sent to each Tandem site so far, warm-up included.
    private readonly Dictionary<Site, StepCount> _totals = [];
    private readonly HashSet<Site> _warmSites = [];

    public async Task RunAsync()
    {
        var duration = TimeSpan.FromSeconds(bench.Options.Seconds);
        await CompareThroughputAsync(duration);

        if (scenario.FixedRate is { } rate)
        {
            await CompareLatencyAsync(duration, rate);
        }

        await VerifyEffectsAsync();
    }

    private async Task CompareThroughputAsync(TimeSpan duration)
    {
        var shape = new LoadShape(duration, Clients: Wrk.Connections);
        List<Contestant> baselines = [CreateBaseline(shape, scenario.Goal)];
        if (scenario.ExtraBaseline is not null)
        {
            baselines.Add(scenario.ExtraBaseline(bench));
        }

        await bench.CompareAsync(
            scenario.Measure,
            scenario.Unit,
            scale => MeasureTandemAsync(scale, shape),
            [.. baselines],
            scenario.LargeScaleGoal
        );
    }

    private async Task CompareLatencyAsync(TimeSpan duration, double rate)
    {
        var shape = new LoadShape(duration, PerSecond: rate);
        var measure = $"{scenario.Measure}, p99 at {Sample.Format(rate)}/s";
        await bench.CompareAsync(
            measure,
            "ms",
            scale => MeasureTandemAsync(scale, shape),
            [CreateBaseline(shape, goal: null)]
        );
    }

    private async Task VerifyEffectsAsync()
    {
        if (scenario.CountEffects is null)
        {
            return;
        }

        foreach (var (site, total) in _totals)
        {
            var effects = await scenario.CountEffects(site);
            Bench.Verify(
                effects >= total.Acknowledged && effects <= total.Acknowledged + total.InDoubt,
                $"{total.Acknowledged} acknowledged steps have their effect once, but {effects} have"
            );
        }
    }

    private Contestant CreateBaseline(LoadShape shape, Goal? goal) =>
        new(scenario.BaselineName, () => MeasureBaselineAsync(shape)) { Goal = goal };

    private async Task<Sample> MeasureTandemAsync(int scale, LoadShape shape)
    {
        var site = await bench.Sites.GetTandemAsync(scale);
        if (_totals.TryAdd(site, default))
        {
            await scenario.SetUp(site);
            if (site.Server is not null)
            {
                await site.Server.VacuumAsync();
            }
        }

        return await MeasureWhenWarmAsync(site, shape, () => RunTandemRoundAsync(site, shape));
    }

    private async Task<Sample> MeasureBaselineAsync(LoadShape shape)
    {
        var site = await bench.Sites.GetBareAsync();
        return await MeasureWhenWarmAsync(site, shape, () => RunBaselineRoundAsync(site, shape));
    }

    // On busy cores the JIT takes many seconds to finish, so a site's first round is repeated until it has.
    private async Task<Sample> MeasureWhenWarmAsync(Site site, LoadShape shape, Func<Task<Sample>> runRound)
    {
        var sample = await runRound();
        if (!_warmSites.Add(site))
        {
            return sample;
        }

        var watch = Stopwatch.StartNew();
        if (site.Server is null)
        {
            // A remote server cannot be asked about its JIT, so it gets a fixed time.
            while (watch.Elapsed < RemoteWarmUp)
            {
                sample = await runRound();
            }

            return sample;
        }

        while (watch.Elapsed < MaxWarmUp)
        {
            var compiledBefore = await site.Server.CountCompiledMethodsAsync();
            sample = await runRound();
            var newlyCompiled = await site.Server.CountCompiledMethodsAsync() - compiledBefore;
            if (newlyCompiled <= MaxCompiledMethodsPerSecond * shape.Duration.TotalSeconds)
            {
                break;
            }
        }

        return sample;
    }

    private async Task<Sample> RunTandemRoundAsync(Site site, LoadShape shape)
    {
        var usage = new UsageMeter(site.Server?.Process);
        var (rate, steps) = await DriveAsync(site, scenario.Ours, shape);
        _totals[site] = _totals[site].Plus(steps);

        var lag = TimeSpan.Zero;
        if (scenario.IsDeferred)
        {
            lag = await WaitForEffectsAsync(site, _totals[site].Acknowledged);
        }

        var loadSeconds = steps.Acknowledged / rate.Value;
        var rateWithLag = rate with { Value = steps.Acknowledged / (loadSeconds + lag.TotalSeconds) };
        return usage.AddTo(ChooseFigure(rateWithLag, shape), steps.Acknowledged);
    }

    private async Task<Sample> RunBaselineRoundAsync(Site site, LoadShape shape)
    {
        var usage = new UsageMeter(site.Server?.Process);
        var (rate, steps) = await DriveAsync(site, scenario.Baseline, shape);
        return usage.AddTo(ChooseFigure(rate, shape), steps.Acknowledged);
    }

    // At a fixed rate the throughput is given, so the figure to compare is the p99 latency.
    private static Sample ChooseFigure(Sample rate, LoadShape shape) =>
        shape.HasClients ? rate : rate with { Value = rate.P99Ms!.Value };

    private async Task<(Sample Rate, StepCount Steps)> DriveAsync(Site site, Workload workload, LoadShape shape)
    {
        if (shape.HasClients && workload.Request is { } request)
        {
            // wrk closes its connections without waiting for their last replies.
            var (answered, rate) = await Wrk.RunAsync(site, request, shape.Duration);
            return (rate, new StepCount(answered, InDoubt: Wrk.Connections));
        }

        var step = new Step(scenario.Measure, () => workload.RunAsync(site));
        var result = await Driver.RunAsync(step, shape);
        Bench.Verify(result.Shed.Count == 0, $"no step is shed, but {result.Shed.Count} were");
        return (result.ServedRate, new StepCount(result.Served.Count, InDoubt: 0));
    }

    /// <summary>Returns how long the wait took.</summary>
    private async Task<TimeSpan> WaitForEffectsAsync(Site site, long expectedCount)
    {
        var watch = Stopwatch.StartNew();
        while (await scenario.CountEffects!(site) < expectedCount)
        {
            Bench.Verify(watch.Elapsed < Bench.Timeout, "the work behind the replies catches up");
            await Task.Delay(CatchUpPollInterval);
        }

        return watch.Elapsed;
    }

    /// <summary>
    /// Steps that got a successful reply, and steps that got none and may or may not have had an effect.
    /// </summary>
    private readonly record struct StepCount(long Acknowledged, long InDoubt)
    {
        public StepCount Plus(StepCount more) => new(Acknowledged + more.Acknowledged, InDoubt + more.InDoubt);
    }
}
