using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;

namespace Tandem.Tests;

/// <summary>A fake clock that can jump to the end of each wait, and records how long that wait was.</summary>
internal sealed class SteppingClock : FakeTimeProvider
{
    private readonly Channel<TimeSpan> _timers = Channel.CreateUnbounded<TimeSpan>();

    public List<double> WaitsInMs { get; } = [];

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = base.CreateTimer(callback, state, dueTime, period);
        _timers.Writer.TryWrite(dueTime);
        return timer;
    }

    /// <summary>Advances the clock by each wait that begins, until the task ends.</summary>
    public async Task<T> RunAsync<T>(Task<T> task)
    {
        while (true)
        {
            var timerCreated = _timers.Reader.WaitToReadAsync().AsTask();
            var finished = await Task.WhenAny(task, timerCreated).WaitAsync(TestTimeout);
            if (finished == task)
            {
                return await task;
            }

            if (_timers.Reader.TryRead(out var wait))
            {
                WaitsInMs.Add(wait.TotalMilliseconds);
                Advance(wait);
            }
        }
    }
}
