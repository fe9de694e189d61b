namespace Tandem.Migrations;

/// <summary>The settings under <c>Tandem:Migrations</c>.</summary>
internal sealed record MigrationSettings
{
    private static readonly TimeSpan MinLockTimeout = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan MaxLockTimeout = TimeSpan.FromHours(1);
    private static readonly TimeSpan MaxLockPatience = TimeSpan.FromDays(1);

    public MigrationsOnStart OnStart { get; init; }

    /// <summary>How long one attempt waits for a lock, while other queries on the table queue behind it.</summary>
    public TimeSpan LockTimeout { get; init; } = TimeSpan.FromMilliseconds(500);

    /// <summary>How long a blocked migration goes on trying.</summary>
    public TimeSpan LockPatience { get; init; } = TimeSpan.FromMinutes(1);

    public IReadOnlyList<string> Tags { get; init; } = [];

    public bool ForceQuote { get; init; } = true;

    public void Check(FieldErrors errors)
    {
        errors.Add(nameof(LockTimeout), Durations.FindRangeError(LockTimeout, MinLockTimeout, MaxLockTimeout));
        errors.Add(nameof(LockPatience), Durations.FindRangeError(LockPatience, TimeSpan.Zero, MaxLockPatience));
    }
}
