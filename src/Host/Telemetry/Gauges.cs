using System.Diagnostics.Metrics;

namespace Tandem.Host;

/// <summary>The gauges read what the node knows already, so a scrape sends no query.</summary>
internal sealed class Gauges
{
    public Gauges(IMeterFactory meters, LoadMeter cluster, ErrorRate rate, ErrorBuffer buffer, StreamHub hub)
    {
        var meter = meters.Create("Tandem");
        meter.CreateObservableGauge(
            "tandem.queue.ready",
            () => ByQueue(queue => queue.Ready),
            description: "Jobs that wait for a worker, counted up to 10,000."
        );
        meter.CreateObservableGauge(
            "tandem.queue.running",
            () => ByQueue(queue => queue.Running),
            description: "Jobs that workers have claimed."
        );
        meter.CreateObservableGauge(
            "tandem.queue.age",
            () => ByQueue(queue => queue.WaitMs / 1000),
            "s",
            "How long the next job has been ready."
        );
        meter.CreateObservableGauge(
            "tandem.poll.lateness",
            () => cluster.Load.PollLatenessMs / 1000,
            "s",
            "How overdue the most overdue poll is."
        );
        meter.CreateObservableGauge(
            "tandem.error_rate",
            () => rate.Read().Rate,
            description: "The failed share of this node's requests and job attempts in five minutes."
        );
        meter.CreateObservableGauge("tandem.streams", () => hub.Subscribers.Count(), description: "Open streams.");
        meter.CreateObservableCounter(
            "tandem.job.attempts",
            () => rate.Totals.Jobs,
            description: "Ended attempts of the app's jobs."
        );
        meter.CreateObservableCounter(
            "tandem.errors.dropped",
            () => buffer.Dropped,
            description: "Error reports that did not fit the buffer."
        );

        IEnumerable<Measurement<double>> ByQueue(Func<QueueLoad, double> read) =>
            cluster.Load.Queues.Select(queue => new Measurement<double>(
                read(queue),
                new KeyValuePair<string, object?>("queue", queue.Name)
            ));
    }
}
