using System.Security.Claims;

namespace Tandem.Host;

/// <summary>Reads, controls and binds polls.</summary>
public interface IPolls
{
    /// <summary>The polls whose ids match a pattern.</summary>
    Task<IReadOnlyList<PollInfo>> ListAsync(string pattern = "*");

    /// <summary>The poll, or null if there is none.</summary>
    Task<PollInfo?> FindAsync(string id);

    /// <summary>The latest value, from this node's memory. It waits briefly for a first one, and then fails with POLL001.</summary>
    Task<T?> GetValueAsync<T>(string id, CancellationToken cancellationToken = default);

    /// <summary>Has a worker run the poll now, even a disabled one, and waits for that for up to 30 seconds. This is no part of the unit of work.</summary>
    Task<PollInfo> RunAsync(string id, CancellationToken cancellationToken = default);

    /// <summary>Makes all enabled polls due now, and returns their number. This is no part of the unit of work.</summary>
    Task<int> RunAllAsync();

    /// <summary>Starts or stops a poll for the whole cluster, in the scope's <see cref="UnitOfWork"/>.</summary>
    Task<PollInfo> SetEnabledAsync(string id, bool enabled);

    /// <summary>Totals for the whole cluster.</summary>
    Task<PollStatistics> GetStatisticsAsync();

    /// <summary>Gives a closure its arguments. The binding is stored at once, runs while someone reads it, and is read with <c>polls:read</c>.</summary>
    /// <param name="name">The name that the closure was mapped under.</param>
    /// <param name="arguments">An object with a property for each parameter that is no service.</param>
    Task<PollBinding> BindSharedAsync(string name, object? arguments = null);

    /// <summary>The same for one user, who alone can read it and needs no permission to. A string parameter named <c>user</c> gets the user's id.</summary>
    /// <param name="name">The name that the closure was mapped under.</param>
    /// <param name="arguments">An object with a property for each other parameter that is no service.</param>
    /// <param name="user">The default is whoever sent the current request, an anonymous visitor too.</param>
    Task<PollBinding> BindToUserAsync(string name, object? arguments = null, ClaimsPrincipal? user = null);

    /// <summary>The same for a component instance. A <see cref="ComponentRef"/> parameter named <c>component</c> gets it, and a private one's owner alone can read the binding.</summary>
    Task<PollBinding> BindToComponentAsync(string name, ComponentRef component, object? arguments = null);
}

/// <summary>A closure with its arguments.</summary>
/// <param name="Id">Its id as a poll, which is the same for the same arguments and user.</param>
/// <param name="Url">Where its value is served.</param>
public sealed record PollBinding(string Id, string Url);

/// <summary>How a poll is doing.</summary>
public enum PollStatus
{
    /// <summary>It has not run yet.</summary>
    Pending,

    /// <summary>Its last run succeeded.</summary>
    Healthy,

    /// <summary>Its last run failed.</summary>
    Failing,

    /// <summary>It has been disabled, by hand or after an error.</summary>
    Disabled,

    /// <summary>It is a binding that nobody is watching.</summary>
    Idle,
}

/// <summary>A poll as it is stored now.</summary>
public class PollInfo
{
    internal PollInfo(PollRow row)
    {
        var poll = Definition = TandemJson.Read<PollDefinition>(Redactor.RedactJson(row.Definition));
        (Id, Interval, Enabled, NextRun, LastRun) = (row.Id, poll.Interval, row.Enabled, row.NextRunAt, row.LastRunAt);
        Status = !row.Enabled ? PollStatus.Disabled : row.IsIdle ? PollStatus.Idle : row.LastError is not null ? PollStatus.Failing : row.Runs == 0 ? PollStatus.Pending : PollStatus.Healthy;
        LastError = row.LastError is null ? null : TandemJson.Read<ErrorSummary>(row.LastError);
        (Runs, Failures, SlowRuns) = (row.Runs, row.Failures, row.SlowRuns);
        (LastDuration, MeanDuration, LastLateness) = (Span(row.LastMs), Span(row.Runs == 0 ? null : row.TotalMs / row.Runs), Span(row.LastLatenessMs));

        static TimeSpan? Span(double? ms) => ms is null ? null : TimeSpan.FromMilliseconds(Math.Round(Math.Max(0, ms.Value), 1));
    }

    /// <summary>The id.</summary>
    public string Id { get; }

    /// <summary>The time from one run to the next.</summary>
    public TimeSpan Interval { get; }

    /// <summary>Whether it runs by itself.</summary>
    public bool Enabled { get; }

    /// <summary>How it is doing.</summary>
    public PollStatus Status { get; }

    /// <summary>When it is due. Null while it runs or rests.</summary>
    public DateTimeOffset? NextRun { get; }

    /// <summary>When its last run ended.</summary>
    public DateTimeOffset? LastRun { get; }

    /// <summary>Why its last run failed, if it did.</summary>
    public ErrorSummary? LastError { get; }

    /// <summary>How often it has run, each retry included.</summary>
    public long Runs { get; }

    /// <summary>How many of those runs failed.</summary>
    public long Failures { get; }

    /// <summary>How many took longer than <c>Tandem:Polling:SlowRun</c>.</summary>
    public long SlowRuns { get; }

    /// <summary>How long its last run took.</summary>
    public TimeSpan? LastDuration { get; }

    /// <summary>How long its runs take.</summary>
    public TimeSpan? MeanDuration { get; }

    /// <summary>How long after its tick its last run began.</summary>
    public TimeSpan? LastLateness { get; }

    internal PollDefinition Definition { get; }
}

/// <summary>All polls, added up.</summary>
/// <param name="Total">How many there are.</param>
/// <param name="Enabled">How many are enabled.</param>
/// <param name="Failing">How many failed their last run.</param>
/// <param name="Runs">All their runs.</param>
/// <param name="Failures">The runs that failed.</param>
/// <param name="SlowRuns">The runs that were slow.</param>
/// <param name="ByInterval">How many polls have each interval.</param>
/// <param name="Slowest">The ten whose runs take longest.</param>
public sealed record PollStatistics(long Total, long Enabled, long Failing, long Runs, long Failures, long SlowRuns, IReadOnlyDictionary<string, long> ByInterval, IReadOnlyList<PollInfo> Slowest);
