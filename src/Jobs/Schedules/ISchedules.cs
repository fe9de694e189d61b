namespace Tandem.Jobs;

/// <summary>Defines and controls schedules at run time, in the scope's <see cref="UnitOfWork"/>.</summary>
public interface ISchedules
{
    /// <summary>Creates or replaces a schedule for a job with these arguments.</summary>
    Task SaveAsync(string id, Schedule schedule, object args);

    /// <summary>Returns false if there is no such schedule. Its jobs are left alone.</summary>
    Task<bool> DeleteAsync(string id);

    /// <summary>Pauses a schedule, or resumes it from now on.</summary>
    Task SetPausedAsync(string id, bool paused);

    /// <summary>Enqueues the schedule's job now, and returns its id.</summary>
    Task<long> RunAsync(string id);
}
