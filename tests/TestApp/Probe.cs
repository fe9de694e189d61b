using System.ComponentModel.DataAnnotations;
using System.Diagnostics;
using Dapper;

namespace TestApp;

/// <summary>Does what its arguments say, in the order in which they are declared.</summary>
[Job("probe", OpenToRest = true)]
public sealed record Probe
{
    public bool KillProcess { get; init; }

    public string? Sql { get; init; }

    /// <summary>The value of <c>@number</c> in <see cref="Sql"/>. Dapper compiles and keeps code for each different text, which a soak would show as a leak.</summary>
    public long? Number { get; init; }

    public string? Publish { get; init; }

    public Probe? FollowUp { get; init; }

    [Range(0, 100)]
    public double? Progress { get; init; }

    /// <summary>A URL to call and wait for, by which a test sees the job run and decides when it ends.</summary>
    public string? Call { get; init; }

    /// <summary>How many attempts throw.</summary>
    public int Failures { get; init; }

    public string FailWith { get; init; } = "The probe failed";

    public string? Password { get; init; }
}

public sealed class ProbeHandler(UnitOfWork work, IEvents events, IJobs jobs) : IJobHandler<Probe>
{
    private static readonly HttpClient Http = new() { Timeout = Timeout.InfiniteTimeSpan };

    public static RetryStrategy Retry { get; } = new() { Strategy = Backoff.Fixed, Delay = TimeSpan.FromMilliseconds(20), MaxAttempts = 4 };

    public async Task HandleAsync(Probe args, JobContext job, CancellationToken cancellationToken)
    {
        if (args.KillProcess)
        {
            Process.GetCurrentProcess().Kill();
        }

        if (args.Sql is not null)
        {
            await (await work.GetConnectionAsync(cancellationToken)).ExecuteAsync(args.Sql, new { job = job.Id, attempt = job.Attempt, number = args.Number });
        }

        if (args.Publish is not null)
        {
            await events.PublishAsync(args.Publish, new { attempt = job.Attempt });
        }

        if (args.FollowUp is not null)
        {
            jobs.Enqueue(args.FollowUp);
        }

        if (args.Progress is { } percent)
        {
            await job.ReportProgressAsync(percent, "On the way");
        }

        if (args.Call is not null)
        {
            await Http.GetAsync($"{args.Call}?job={job.Id}&process={Environment.ProcessId}", cancellationToken);
        }

        if (job.Attempt <= args.Failures)
        {
            throw new InvalidOperationException($"{args.FailWith} on attempt {job.Attempt}.");
        }

        job.SetResult(new { attempt = job.Attempt, process = Environment.ProcessId, length = args.Password?.Length });
    }
}

[Job("private-probe", Queue = "private", Timeout = "1m", Retention = "3d")]
public sealed record PrivateProbe([Range(1, 9)] int Level);

public sealed class PrivateProbeHandler : IJobHandler<PrivateProbe>
{
    public Task HandleAsync(PrivateProbe args, JobContext job, CancellationToken cancellationToken)
    {
        job.SetResult(args.Level);
        return Task.CompletedTask;
    }
}
