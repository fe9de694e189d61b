namespace Tandem.Jobs;

/// <summary>Defines subscriptions at run time, in the scope's <see cref="UnitOfWork"/>.</summary>
/// <remarks>
/// All subscriptions wait for that unit's commit, and PostgreSQL ends it if it idles for <c>Tandem:Jobs:Lease</c>. Make
/// a change the last thing that it does.
/// </remarks>
public interface ISubscriptions
{
    /// <summary>Creates or replaces a subscription, which starts a job for each matching event from now on.</summary>
    /// <param name="id">Its name.</param>
    /// <param name="events">Names or patterns, separated by commas.</param>
    /// <param name="args">
    /// The job's arguments. A <see cref="LoggedEvent"/> property named <c>Event</c> gets the event.
    /// </param>
    /// <param name="where">Paths into the event's data, with the values that they must have.</param>
    /// <param name="options">The options of each job.</param>
    Task SaveAsync(string id, string events, object args, object? where = null, JobOptions? options = null);

    /// <summary>Returns false if there is no such subscription. Its jobs are left alone.</summary>
    Task<bool> DeleteAsync(string id);
}
