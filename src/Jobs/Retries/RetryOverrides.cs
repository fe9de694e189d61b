using System.Text.Json.Serialization;

namespace Tandem.Jobs;

/// <summary>A <see cref="RetryStrategy"/> as requests and settings give it: what is left out keeps its default.</summary>
internal sealed record RetryOverrides : ISelfChecking
{
    private static readonly TimeSpan LongestDelay = TimeSpan.FromDays(30);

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

    public static string? Problem(RetryStrategy strategy)
    {
        var errors = new FieldErrors();
        Of(strategy).Check(errors);
        return errors.Any ? errors.ToException().Message : null;
    }

    public RetryStrategy ApplyTo(RetryStrategy basis) =>
        basis with
        {
            Strategy = Strategy ?? basis.Strategy,
            MaxAttempts = MaxAttempts ?? basis.MaxAttempts,
            Delay = Delay ?? basis.Delay,

            // A delay that was asked for is not cut down by a cap that was not.
            MaxDelay = MaxDelay ?? (Delay > basis.MaxDelay ? Delay.Value : basis.MaxDelay),
            Multiplier = Multiplier ?? basis.Multiplier,
        };

    public void Check(FieldErrors errors)
    {
        errors.Add("maxAttempts", Numbers.RangeProblem(MaxAttempts, 1, int.MaxValue));
        errors.Add("delay", Durations.RangeProblem(Delay, TimeSpan.Zero, LongestDelay));
        errors.Add("maxDelay", Durations.RangeProblem(MaxDelay, TimeSpan.Zero, LongestDelay));
        errors.Add("multiplier", Numbers.RangeProblem(Multiplier, 1, 1000));
    }
}
