namespace Tandem.Jobs;

/// <summary>The settings under <c>Tandem:Polling</c>.</summary>
internal sealed record PollSettings
{
    /// <summary>A run that takes longer is logged and counted as slow.</summary>
    public TimeSpan SlowRun { get; init; } = TimeSpan.FromMilliseconds(100);

    /// <summary>How long a claim on a poll lasts unless it is renewed.</summary>
    public TimeSpan Lease { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a binding keeps running after it was last read.</summary>
    public TimeSpan IdleAfter { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>How long an idle binding is kept.</summary>
    public TimeSpan BindingRetention { get; init; } = TimeSpan.FromDays(1);

    /// <summary>How many bindings one caller may have in use.</summary>
    public int BindingsPerCaller { get; init; } = 100;

    public void Check(FieldErrors errors)
    {
        var second = TimeSpan.FromSeconds(1);
        var hour = TimeSpan.FromHours(1);
        errors.Add(nameof(SlowRun), Durations.FindRangeError(SlowRun, TimeSpan.FromMilliseconds(1), hour));
        errors.Add(nameof(Lease), Durations.FindRangeError(Lease, 2 * second, hour));
        errors.Add(nameof(IdleAfter), Durations.FindRangeError(IdleAfter, second, Durations.MaxDuration));
        errors.Add(
            nameof(BindingRetention),
            Durations.FindRangeError(BindingRetention, TimeSpan.Zero, Durations.MaxDuration)
        );
        errors.Add(nameof(BindingsPerCaller), Numbers.FindRangeError(BindingsPerCaller, 1, 100_000));
    }
}
