namespace Tandem.Data;

/// <summary>A schedule's definition, ready to be stored.</summary>
/// <param name="Id">The schedule's id.</param>
/// <param name="Definition">Its JSON, with secrets masked.</param>
/// <param name="SealedDefinition">The whole JSON, encrypted, if it has secrets.</param>
/// <param name="Timing">Equal for two definitions that tick at the same times.</param>
/// <param name="Queue">Where its jobs go.</param>
/// <param name="IsDeclared">Whether it comes from code or settings.</param>
/// <param name="Paused">What the definition says about a pause, if anything.</param>
/// <param name="FirstRunAt">Its next tick, counted from now.</param>
internal sealed record NewSchedule(
    string Id,
    string Definition,
    string? SealedDefinition,
    string Timing,
    string Queue,
    bool IsDeclared,
    bool? Paused,
    DateTime FirstRunAt
);
