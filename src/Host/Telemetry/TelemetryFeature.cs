using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Tandem.Host;

/// <summary>Metrics for Prometheus, and traces by OTLP once OpenTelemetry's own setting names an endpoint.</summary>
internal static class TelemetryFeature
{
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        var settings = builder.Configuration;
        var telemetry = builder
            .Services.AddSingleton<Gauges>()
            .AddOpenTelemetry()
            .WithMetrics(metrics =>
                metrics
                    .AddMeter("Tandem", "Npgsql", "Microsoft.AspNetCore.Hosting", "System.Runtime")
                    // Prometheus keeps the suffix _count for histograms.
                    .AddView("db.client.connection.count", "db.client.connections")
                    .AddView(instrument =>
                        instrument.Name is "dotnet.assembly.count" or "dotnet.process.cpu.count" or "dotnet.timer.count"
                            ? MetricStreamConfiguration.Drop
                            : null
                    )
                    .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0)
            );
        if (
            settings["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"] is [_, ..]
            || settings["OTEL_EXPORTER_OTLP_ENDPOINT"] is [_, ..]
        )
        {
            // An app that traces by itself has an exporter already, and gets Tandem's spans through that.
            var isOwn = !builder.Services.Any(service => service.ServiceType == typeof(TracerProvider));
            telemetry.WithTracing(tracing =>
                _ = !isOwn
                    ? tracing.AddSource(Tracing.Name)
                    : tracing
                        .AddSource(Tracing.Name)
                        .ConfigureResource(resource =>
                            resource.AddService(settings["OTEL_SERVICE_NAME"] ?? builder.Environment.ApplicationName)
                        )
                        .AddAspNetCoreInstrumentation(requests =>
                            requests.Filter = context =>
                                !context.Request.Path.StartsWithSegments("/health")
                                && context.Request.Path != "/metrics"
                        )
                        .AddOtlpExporter()
            );
        }
    }

    public static void MapTelemetry(this RouteGroups routes) =>
        routes
            .Pipeline.MapPrometheusScrapingEndpoint("/metrics")
            .Needs(Permissions.MetricsRead)
            .WithMetadata(new Unmetered());
}
