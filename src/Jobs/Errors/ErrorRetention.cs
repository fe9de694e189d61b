namespace Tandem.Jobs;

/// <summary>The settings under <c>Tandem:Errors:Retention</c>: how long the events of each severity are kept.</summary>
internal sealed record ErrorRetention
{
    public TimeSpan Critical { get; init; } = TimeSpan.FromDays(180);

    public TimeSpan Error { get; init; } = TimeSpan.FromDays(90);

    public TimeSpan Warning { get; init; } = TimeSpan.FromDays(30);

    public TimeSpan Info { get; init; } = TimeSpan.FromDays(14);

    public TimeSpan Debug { get; init; } = TimeSpan.FromDays(7);

    /// <summary>Indexed by the number of the <see cref="ErrorSeverity"/>.</summary>
    public TimeSpan[] BySeverity() => [Debug, Info, Warning, Error, Critical];
}
