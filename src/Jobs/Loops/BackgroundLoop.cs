namespace Tandem.Jobs;

/// <summary>Work that repeats for as long as the node runs: after a pause of its own choosing, or sooner on a wake-up.</summary>
internal abstract class BackgroundLoop(LoopContext context, WakeupTopics topics = WakeupTopics.None) : BackgroundService
{
    /// <summary>How often a loop looks for work that no wake-up announced.</summary>
    protected static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    private readonly Signal _signal = new();

    protected LoopContext Context { get; } = context;

    protected virtual bool RunsHere => Context.Roles.Worker;

    /// <summary>False while nothing needs the loop sooner than its next round, which saves a thread switch for each commit.</summary>
    protected virtual bool HeedsWakeups => true;

    /// <summary>Does one round, and returns the longest pause before the next.</summary>
    protected abstract Task<TimeSpan> RunOnceAsync(CancellationToken stopping);

    protected void WakeUp() => _signal.Set();

    protected static TimeSpan AtMostOnePoll(TimeSpan? untilNext) =>
        TimeSpan.FromMilliseconds(
            Math.Clamp(Math.Ceiling((untilNext ?? PollInterval).TotalMilliseconds), 1, PollInterval.TotalMilliseconds)
        );

    protected virtual void OnFailure(Exception exception) =>
        Context.Errors.Handle(exception, new(GetType().Name, "background"));

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (!RunsHere)
        {
            return;
        }

        Context.Wakeups.Subscribe(topics, () =>
        {
            if (HeedsWakeups)
            {
                WakeUp();
            }
        });
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await _signal.WaitAsync(await RunOnceAsync(stoppingToken), stoppingToken);
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                OnFailure(exception);
                await Task.Delay(PollInterval, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            catch (Exception)
            {
                // Whatever the shutdown interrupted is picked up again by the next node to look.
            }
        }
    }
}
