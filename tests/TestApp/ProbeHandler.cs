using System.Diagnostics;
using Dapper;

namespace TestApp;

public sealed class ProbeHandler(UnitOfWork work, IEvents events, IJobs jobs) : IJobHandler<Probe>
{
    private static readonly HttpClient Http = new() { Timeout = Timeout.InfiniteTimeSpan };

    public static RetryStrategy Retry { get; } =
        new()
        {
            Strategy = Backoff.Fixed,
            Delay = TimeSpan.FromMilliseconds(20),
            MaxAttempts = 4,
        };

    public async Task HandleAsync(Probe args, JobContext job, CancellationToken cancellationToken)
    {
        if (args.KillProcess)
        {
            Process.GetCurrentProcess().Kill();
        }

        if (args.Sql is not null)
        {
            var connection = await work.GetConnectionAsync(cancellationToken);
            var parameters = new
            {
                job = job.Id,
                attempt = job.Attempt,
                number = args.Number,
            };
            await connection.ExecuteAsync(args.Sql, parameters);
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

        job.SetResult(
            new
            {
                attempt = job.Attempt,
                process = Environment.ProcessId,
                length = args.Password?.Length,
            }
        );
    }
}
