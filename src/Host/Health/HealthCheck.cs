using System.Diagnostics;

namespace Tandem.Host;

/// <summary>Judges a node, on the reserved connections: one that is busy is not ill.</summary>
internal sealed class HealthCheck(
    Database database,
    NodeReporter reporter,
    LoadMeter meter,
    ErrorRate rate,
    ErrorBuffer buffer,
    ErrorSettings settings,
    Migrators migrators
)
{
    // Anyone may probe, at any rate. Those who come together share a query, so that they cannot crowd out the leases.
    private readonly Batcher<bool, List<NodeReport>> _probes = new(
        async probes =>
            [
                .. Enumerable.Repeat(
                    (await NodeReporter.ReadAllAsync(database.Reserved, reporter)).Values.ToList(),
                    probes.Count
                ),
            ],
        maxBatchSize: int.MaxValue
    );

    /// <summary>The nodes that are running. It throws if the database cannot be reached.</summary>
    public Task<List<NodeReport>> ProbeAsync() => _probes.AddAsync(true);

    public async Task<Health> RunAsync(bool inDetail)
    {
        var started = Stopwatch.GetTimestamp();
        var errors = rate.Read();
        var known = inDetail
            ? new Health(default)
            {
                Pool = PoolStatistics.Of(database.Shared, database.PoolSize),
                Errors = new(errors.Operations, errors.Failures, errors.Rate, buffer.Dropped),
            }
            : new(default);
        try
        {
            var workers = (await ProbeAsync()).FindAll(node => node.Workers > 0);
            var latency = Math.Round(Stopwatch.GetElapsedTime(started).TotalMilliseconds, 1);
            var status =
                errors.Rate > settings.UnhealthyAbove ? HealthStatus.Unhealthy
                : errors.Rate > settings.DegradedAbove || workers.Count == 0 ? HealthStatus.Degraded
                : HealthStatus.Healthy;
            if (!inDetail)
            {
                return new(status);
            }

            var load = await meter.MeasureAsync();
            var migrations = await migrators.RecentStatusAsync();
            return known with
            {
                Status = status,
                Database = new(true, latency),
                Migrations = new(
                    migrations.Count(one => one.IsApplied),
                    migrations.Count(one => one.IsPending),
                    migrations.Count(one => one.State == Tandem.Migrations.MigrationState.Edited)
                ),
                Workers = new(workers.Count, workers.Sum(node => node.Workers)),
                QueueAgeMs = (long)load.QueueWaitMs,
                PollLatenessMs = (long)load.PollLatenessMs,
            };
        }
        catch (Npgsql.NpgsqlException)
        {
            return known with
            {
                Status = HealthStatus.Unhealthy,
                Database = inDetail
                    ? new(false, Math.Round(Stopwatch.GetElapsedTime(started).TotalMilliseconds, 1))
                    : null,
            };
        }
    }
}
