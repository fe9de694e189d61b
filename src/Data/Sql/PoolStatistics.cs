using System.Diagnostics.Metrics;

namespace Tandem.Data;

/// <summary>A pool's connections, as Npgsql's own meter counts them.</summary>
internal sealed record PoolStatistics(int Max, int Used, int Idle)
{
    public static PoolStatistics Of(ConnectionPool pool, int max)
    {
        var countsByState = new Dictionary<string, int>();
        using var listener = new MeterListener { InstrumentPublished = ListenToConnectionCount };
        listener.SetMeasurementEventCallback<int>(AddMeasurement);
        listener.Start();
        listener.RecordObservableInstruments();
        return new PoolStatistics(
            max,
            countsByState.GetValueOrDefault("used"),
            countsByState.GetValueOrDefault("idle")
        );

        void AddMeasurement(
            Instrument instrument,
            int count,
            ReadOnlySpan<KeyValuePair<string, object?>> tags,
            object? _
        )
        {
            var labels = tags.ToArray().ToDictionary(tag => tag.Key, tag => tag.Value as string);
            var poolName = labels.GetValueOrDefault("db.client.connection.pool.name");
            var state = labels.GetValueOrDefault("db.client.connection.state");
            if (poolName == pool.Name && state is not null)
            {
                countsByState[state] = countsByState.GetValueOrDefault(state) + count;
            }
        }
    }

    private static void ListenToConnectionCount(Instrument instrument, MeterListener listener)
    {
        if (instrument.Meter.Name == "Npgsql" && instrument.Name == "db.client.connection.count")
        {
            listener.EnableMeasurementEvents(instrument);
        }
    }
}
