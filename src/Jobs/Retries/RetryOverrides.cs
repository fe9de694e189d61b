using System.Text.Json.Serialization;

namespace Tandem.Jobs;

/// <summary>A <see cref="RetryStrategy"/> as requests and settings give it: what is left out keeps its default.</summary>
internal sealed record RetryOverrides : ISelfChecking
{
    private const int MaxMultiplier = 1000;

    private static readonly TimeSpan MaxAllowedDelay = TimeSpan.FromDays(30);

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Backoff? Strategy { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? MaxAttempts { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TimeSpan? Delay { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TimeSpan? MaxDelay { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Multiplier { get; init; }

    public static RetryOverrides Of(RetryStrategy strategy) =>
        new()
        {
            Strategy = strategy.Strategy,
            MaxAttempts = strategy.MaxAttempts,
            Delay = strategy.Delay,
            MaxDelay = strategy.MaxDelay,
            Multiplier = strategy.Multiplier,
        };

    public static string? FindError(RetryStrategy strategy)
    {
        var errors = new FieldErrors();
        Of(strategy).Check(errors);
        return errors.HasErrors ? errors.ToException().Message : null;
    }

    public RetryStrategy ApplyTo(RetryStrategy defaults) =>
        defaults with
        {
            Strategy = Strategy ?? defaults.Strategy,
            MaxAttempts = MaxAttempts ?? defaults.MaxAttempts,
            Delay = Delay ?? defaults.Delay,

            // A delay above the default cap raises the cap, unless a cap is given too.
            MaxDelay = MaxDelay ?? (Delay > defaults.MaxDelay ? Delay.Value : defaults.MaxDelay),
            Multiplier = Multiplier ?? defaults.Multiplier,
        };

    public void Check(FieldErrors errors)
    {
        errors.Add("maxAttempts", Numbers.FindRangeError(MaxAttempts, 1, int.MaxValue));
        errors.Add("delay", Durations.FindRangeError(Delay, TimeSpan.Zero, MaxAllowedDelay));
        errors.Add("maxDelay", Durations.FindRangeError(MaxDelay, TimeSpan.Zero, MaxAllowedDelay));
        errors.Add("multiplier", Numbers.FindRangeError(Multiplier, 1, MaxMultiplier));
    }
}
