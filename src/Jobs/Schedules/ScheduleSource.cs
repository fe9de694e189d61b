namespace Tandem.Jobs;

/// <summary>Where a schedule's definition comes from.</summary>
internal enum ScheduleSource
{
    /// <summary>A request, whose job is checked as any REST caller's is.</summary>
    Rest,

    /// <summary>A call of <see cref="ISchedules"/>.</summary>
    Library,

    /// <summary>The app's startup code or settings.</summary>
    Declaration,
}
