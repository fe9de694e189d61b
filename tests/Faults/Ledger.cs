using System.Collections.Concurrent;
using System.Diagnostics;

namespace Tandem.Tests;

/// <summary>What the clients of a <see cref="Workload"/> sent, were told and saw.</summary>
internal sealed class Ledger
{
    /// <summary>Stands in <see cref="SeenOrders"/> for a frame without an order, such as a reset.</summary>
    public const long Reset = -1;

    public Stopwatch Clock { get; } = Stopwatch.StartNew();

    /// <summary>Each acknowledged order's job.</summary>
    public ConcurrentDictionary<long, string> Orders { get; } = new();

    /// <summary>The total that each acknowledged vote was told, or null for one whose outcome is unknown.</summary>
    public ConcurrentQueue<long?> Votes { get; } = new();

    /// <summary>The id of each acknowledged error report, or null for one whose outcome is unknown.</summary>
    public ConcurrentQueue<Guid?> Reports { get; } = new();

    /// <summary>The orders that each subscriber received, in the order in which they came.</summary>
    public ConcurrentQueue<long>[] SeenOrders { get; } = [new(), new()];

    /// <summary>How often each poll called its source.</summary>
    public ConcurrentDictionary<string, int> PollCalls { get; } = new();

    /// <summary>The polls that called while an earlier call of theirs was open.</summary>
    public ConcurrentQueue<string> Overlaps { get; } = new();

    /// <summary>The status and code of each request that failed.</summary>
    public ConcurrentQueue<string> Failures { get; } = new();

    /// <summary>How many faults were injected. Each may interrupt a poll's tick, which then runs again.</summary>
    public int FaultCount { get; set; }

    public override string ToString()
    {
        var votes = Votes.Count(vote => vote is not null);
        var reports = Reports.Count(id => id is not null);
        var failures = Failures.CountBy(failure => failure).Select(kind => $"{kind.Value} × {kind.Key}");
        return $"{Clock.Elapsed:mm\\:ss}: {FaultCount} faults; "
            + $"acknowledged {Orders.Count} orders, {votes} votes, {reports} reports; "
            + $"{PollCalls.Values.Sum()} poll runs; failed requests: {string.Join(", ", failures)}";
    }
}
