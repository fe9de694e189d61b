namespace Tandem.Jobs;

internal sealed record ErrorRetention
{
    public TimeSpan Critical { get; init; } = TimeSpan.FromDays(180);

    public TimeSpan Error { get; init; } = TimeSpan.FromDays(90);

    public TimeSpan Warning { get; init; } = TimeSpan.FromDays(30);

    public TimeSpan Info { get; init; } = TimeSpan.FromDays(14);

    public TimeSpan Debug { get; init; } = TimeSpan.FromDays(7);

    public TimeSpan[] BySeverity() => [Debug, Info, Warning, Error, Critical];
}
