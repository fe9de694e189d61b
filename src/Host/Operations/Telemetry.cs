using System.Diagnostics.Metrics;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Tandem.Host;

/// <summary>Metrics for Prometheus, and traces by OTLP once OpenTelemetry's own setting names an endpoint.</summary>
internal static class Telemetry
{
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        var settings = builder.Configuration;
        var telemetry = builder.Services.AddSingleton<HealthCheck>().AddSingleton<Gauges>().AddOpenTelemetry().WithMetrics(metrics => metrics
            .AddMeter("Tandem", "Npgsql", "Microsoft.AspNetCore.Hosting", "System.Runtime")
            // Prometheus keeps the suffix _count for histograms.
            .AddView("db.client.connection.count", "db.client.connections")
            .AddView(instrument => instrument.Name is "dotnet.assembly.count" or "dotnet.process.cpu.count" or "dotnet.timer.count" ? MetricStreamConfiguration.Drop : null)
            .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));
        if (settings["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"] is [_, ..] || settings["OTEL_EXPORTER_OTLP_ENDPOINT"] is [_, ..])
        {
            // An app that traces by itself has an exporter already, and gets Tandem's spans through that.
            var isOwn = !builder.Services.Any(service => service.ServiceType == typeof(TracerProvider));
            telemetry.WithTracing(tracing => _ = !isOwn ? tracing.AddSource(Tracing.Name) : tracing
                .AddSource(Tracing.Name)
                .ConfigureResource(resource => resource.AddService(settings["OTEL_SERVICE_NAME"] ?? builder.Environment.ApplicationName))
                .AddAspNetCoreInstrumentation(requests => requests.Filter = context => !context.Request.Path.StartsWithSegments("/health") && context.Request.Path != "/metrics")
                .AddOtlpExporter());
        }
    }

    public static void MapMetrics(this IEndpointRouteBuilder app) => app.MapPrometheusScrapingEndpoint("/metrics").Needs(Permissions.MetricsRead).WithMetadata(new Unmetered());
}

/// <summary>The gauges read what the node knows already, so a scrape sends no query.</summary>
internal sealed class Gauges
{
    public Gauges(IMeterFactory meters, LoadMeter cluster, ErrorRate rate, ErrorBuffer buffer, StreamHub hub)
    {
        var meter = meters.Create("Tandem");
        meter.CreateObservableGauge("tandem.queue.ready", () => ByQueue(queue => queue.Ready), description: "Jobs that wait for a worker, counted up to 10,000.");
        meter.CreateObservableGauge("tandem.queue.running", () => ByQueue(queue => queue.Running), description: "Jobs that workers have claimed.");
        meter.CreateObservableGauge("tandem.queue.age", () => ByQueue(queue => queue.WaitMs / 1000), "s", "How long the next job has been ready.");
        meter.CreateObservableGauge("tandem.poll.lateness", () => cluster.Load.PollLatenessMs / 1000, "s", "How overdue the most overdue poll is.");
        meter.CreateObservableGauge("tandem.error_rate", () => rate.Read().Rate, description: "The failed share of this node's requests and job attempts in five minutes.");
        meter.CreateObservableGauge("tandem.streams", () => hub.Subscribers.Count(), description: "Open streams.");
        meter.CreateObservableCounter("tandem.job.attempts", () => rate.Totals.Jobs, description: "Ended attempts of the app's jobs.");
        meter.CreateObservableCounter("tandem.errors.dropped", () => buffer.Dropped, description: "Error reports that did not fit the buffer.");

        IEnumerable<Measurement<double>> ByQueue(Func<QueueLoad, double> read) => cluster.Load.Queues.Select(queue => new Measurement<double>(read(queue), new KeyValuePair<string, object?>("queue", queue.Name)));
    }
}
