using System.Security.Claims;

namespace Tandem.Host;

/// <summary>Reads, controls and binds polls.</summary>
/// <example>
/// <code>
/// app.MapGet("/rate", (IPolls polls) =&gt; polls.GetValueAsync&lt;decimal&gt;("usd")).WithTandem();
/// </code>
/// </example>
public interface IPolls
{
    /// <summary>The polls whose ids match a pattern.</summary>
    Task<IReadOnlyList<PollInfo>> ListAsync(string pattern = "*");

    /// <summary>The poll, or null if there is none.</summary>
    Task<PollInfo?> FindAsync(string id);

    /// <summary>
    /// The latest value, from this node's memory. It waits briefly for a first one, and then fails with POLL001.
    /// </summary>
    /// <exception cref="TandemException">HTTP001: there is no such poll. POLL001: it has no value yet.</exception>
    Task<T?> GetValueAsync<T>(string id, CancellationToken cancellationToken = default);

    /// <summary>
    /// Has a worker run the poll now, even a disabled one, and waits for that for up to 30 seconds. This is no part of
    /// the unit of work.
    /// </summary>
    Task<PollInfo> RunAsync(string id, CancellationToken cancellationToken = default);

    /// <summary>
    /// Makes all enabled polls due now, and returns their number. This is no part of the unit of work.
    /// </summary>
    Task<int> RunAllAsync();

    /// <summary>Starts or stops a poll for the whole cluster, in the scope's <see cref="UnitOfWork"/>.</summary>
    Task<PollInfo> SetEnabledAsync(string id, bool enabled);

    /// <summary>Totals for the whole cluster.</summary>
    Task<PollStatistics> GetStatisticsAsync();

    /// <summary>
    /// Gives a closure its arguments. The binding commits with the unit of work if that has begun, and otherwise at
    /// once. It runs while someone reads it, and is read with <c>polls:read</c>.
    /// </summary>
    /// <param name="name">The name that the closure was mapped under.</param>
    /// <param name="arguments">An object with a property for each parameter that is no service.</param>
    Task<PollBinding> BindSharedAsync(string name, object? arguments = null);

    /// <summary>
    /// The same for one user, who alone can read it and needs no permission to. A string parameter named <c>user</c>
    /// gets the user's id.
    /// </summary>
    /// <param name="name">The name that the closure was mapped under.</param>
    /// <param name="arguments">An object with a property for each other parameter that is no service.</param>
    /// <param name="user">The default is whoever sent the current request, an anonymous visitor too.</param>
    Task<PollBinding> BindToUserAsync(string name, object? arguments = null, ClaimsPrincipal? user = null);

    /// <summary>
    /// The same for a component instance. A <see cref="ComponentRef"/> parameter named <c>component</c> gets it, and a
    /// private one's owner alone can read the binding.
    /// </summary>
    Task<PollBinding> BindToComponentAsync(string name, ComponentRef component, object? arguments = null);
}
