namespace Tandem.LoadTests;

/// <summary>Runs a step in a shape. This is the part that NBomber would replace.</summary>
internal static class Driver
{
    public static async Task<Outcome> RunAsync(Step step, LoadShape shape)
    {
        var done = new Latencies();
        var shed = new Latencies();
        var began = Stopwatch.GetTimestamp();
        var all =
            shape.Clients > 0
                ? Task.WhenAll(Enumerable.Range(0, shape.Clients).Select(_ => RepeatAsync()))
                : Task.Factory.StartNew(Inject, TaskCreationOptions.LongRunning).Unwrap();
        await all.WaitAsync(shape.Length + Bench.Deadline);
        return new(done, shed, Stopwatch.GetElapsedTime(began));

        async Task OnceAsync(long since) => (await step.RunAsync() ? done : shed).RecordSince(since);

        async Task RepeatAsync()
        {
            while (Stopwatch.GetElapsedTime(began) < shape.Length)
            {
                await OnceAsync(Stopwatch.GetTimestamp());
            }
        }

        // Latency counts from when a step should have begun, so a stall is charged to every step that it delayed.
        Task Inject()
        {
            List<Task> running = [];
            while (running.Count < shape.PerSecond * shape.Length.TotalSeconds)
            {
                var due = began + (long)(running.Count * Stopwatch.Frequency / shape.PerSecond);
                while (Stopwatch.GetTimestamp() < due)
                {
                    Thread.Sleep(1);
                }

                running.Add(OnceAsync(due));
            }

            return Task.WhenAll(running);
        }
    }
}
