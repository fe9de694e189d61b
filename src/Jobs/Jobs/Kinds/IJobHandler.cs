namespace Tandem.Jobs;

/// <summary>
/// Runs jobs of one kind. Each attempt gets a new instance and scope. What it writes through the scope's
/// <see cref="UnitOfWork"/> commits with the job's success, exactly once; its other effects happen at least once.
/// </summary>
/// <typeparam name="TArgs">The arguments, marked with <see cref="JobAttribute"/>.</typeparam>
/// <remarks>
/// Tandem commits, so a handler must not. If it throws, its writes are rolled back and <see cref="Retry"/> decides
/// whether there is another attempt. Handlers in the app's assembly need no registration.
/// </remarks>
/// <example>
/// <code>
/// [Job("ship-order")]
/// public record ShipOrder(int OrderId);
///
/// public class ShipOrderHandler(IState state) : IJobHandler&lt;ShipOrder&gt;
/// {
///     public Task HandleAsync(ShipOrder args, JobContext job, CancellationToken cancellationToken) =&gt;
///         state.SetAsync($"order.{args.OrderId}", "shipped", path: "status");
/// }
/// </code>
/// </example>
public interface IJobHandler<in TArgs>
    where TArgs : class
{
    /// <summary>How jobs of this kind are retried, unless a job says otherwise.</summary>
    static virtual RetryStrategy Retry => RetryStrategy.Jobs;

    /// <summary>Does the work. Returning is success; an exception fails the attempt.</summary>
    /// <param name="args">The job's arguments.</param>
    /// <param name="job">The running job.</param>
    /// <param name="cancellationToken">Fires when the job is cancelled or times out, or the node's grace period ends.</param>
    Task HandleAsync(TArgs args, JobContext job, CancellationToken cancellationToken);
}
