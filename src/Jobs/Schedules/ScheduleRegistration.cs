namespace Tandem.Jobs;

/// <summary>A schedule that the app declared in code.</summary>
internal sealed record ScheduleRegistration(string Id, Schedule Schedule, object Args);
