namespace Tandem.LoadTests;

/// <summary>Repeats a step in a given load shape, and times it. This is the part that NBomber would replace.</summary>
internal sealed class Driver
{
    private readonly Latencies _served = new();
    private readonly Latencies _shed = new();
    private readonly Step _step;
    private readonly LoadShape _shape;
    private readonly long _startedAt;

    private Driver(Step step, LoadShape shape)
    {
        _step = step;
        _shape = shape;
        _startedAt = Stopwatch.GetTimestamp();
    }

    public static Task<LoadResult> RunAsync(Step step, LoadShape shape) => new Driver(step, shape).DriveAsync();

    private async Task<LoadResult> DriveAsync()
    {
        Task load;
        if (_shape.HasClients)
        {
            load = Task.WhenAll(Enumerable.Range(0, _shape.Clients).Select(_ => RunClientAsync()));
        }
        else
        {
            // It sleeps between steps, so it gets a thread of its own.
            load = Task.Factory.StartNew(StartStepsAtFixedRate, TaskCreationOptions.LongRunning).Unwrap();
        }

        await load.WaitAsync(_shape.Duration + Bench.Timeout);
        return new LoadResult(_served, _shed, Stopwatch.GetElapsedTime(_startedAt));
    }

    private async Task RunClientAsync()
    {
        while (Stopwatch.GetElapsedTime(_startedAt) < _shape.Duration)
        {
            await RunStepAsync(dueAt: Stopwatch.GetTimestamp());
        }
    }

    private Task StartStepsAtFixedRate()
    {
        List<Task> steps = [];
        while (steps.Count < _shape.PerSecond * _shape.Duration.TotalSeconds)
        {
            var dueAt = _startedAt + (long)(steps.Count * Stopwatch.Frequency / _shape.PerSecond);
            while (Stopwatch.GetTimestamp() < dueAt)
            {
                Thread.Sleep(1);
            }

            steps.Add(RunStepAsync(dueAt));
        }

        return Task.WhenAll(steps);
    }

    // Latency counts from when a step should have begun, so a stall is charged to every step that it delayed.
    private async Task RunStepAsync(long dueAt)
    {
        var wasServed = await _step.RunAsync();
        var latencies = wasServed ? _served : _shed;
        latencies.RecordSince(dueAt);
    }
}
