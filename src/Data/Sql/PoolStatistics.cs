using System.Diagnostics.Metrics;

namespace Tandem.Data;

/// <summary>A pool's connections, as Npgsql's own meter counts them.</summary>
internal sealed record PoolStatistics(int Max, int Used, int Idle)
{
    public static PoolStatistics Of(ConnectionPool pool, int max)
    {
        var counts = new Dictionary<string, int>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, self) =>
        {
            if (instrument is { Meter.Name: "Npgsql", Name: "db.client.connection.count" })
            {
                self.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<int>(
            (_, count, tags, _) =>
            {
                var labels = tags.ToArray().ToDictionary(tag => tag.Key, tag => tag.Value as string);
                if (
                    labels.GetValueOrDefault("db.client.connection.pool.name") == pool.Name
                    && labels.GetValueOrDefault("db.client.connection.state") is { } state
                )
                {
                    counts[state] = counts.GetValueOrDefault(state) + count;
                }
            }
        );
        listener.Start();
        listener.RecordObservableInstruments();
        return new(max, counts.GetValueOrDefault("used"), counts.GetValueOrDefault("idle"));
    }
}
