namespace Tandem.Migrations;

/// <summary>The settings under <c>Tandem:Migrations</c>.</summary>
internal sealed record MigrationSettings
{
    public MigrationsOnStart OnStart { get; init; }

    public TimeSpan LockTimeout { get; init; } = TimeSpan.FromMilliseconds(500);

    public TimeSpan LockPatience { get; init; } = TimeSpan.FromMinutes(1);

    public IReadOnlyList<string> Tags { get; init; } = [];

    public bool ForceQuote { get; init; } = true;

    public void Check(FieldErrors errors)
    {
        errors.Add(
            nameof(LockTimeout),
            Durations.RangeProblem(LockTimeout, TimeSpan.FromMilliseconds(10), TimeSpan.FromHours(1))
        );
        errors.Add(nameof(LockPatience), Durations.RangeProblem(LockPatience, TimeSpan.Zero, TimeSpan.FromDays(1)));
    }
}
