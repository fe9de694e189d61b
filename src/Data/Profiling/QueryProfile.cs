using System.Diagnostics;

namespace Tandem.Data;

/// <summary>Counts and times the queries of the code that runs until it is disposed: Tandem's, Dapper's and EF Core's alike.</summary>
public sealed class QueryProfile : IDisposable
{
    private const int MostStatements = 1000;

    private static readonly AsyncLocal<QueryProfile?> Current = new();

    // Listening costs every query a little, so it starts with the first profile.
    private static readonly Lazy<ActivityListener> Listener = new(Listen);

    private readonly Dictionary<string, ProfiledQuery> _queries = [];
    private readonly QueryProfile? _outer = Current.Value;
    private bool _isDisposed;

    private QueryProfile() { }

    /// <summary>How many round trips there were.</summary>
    public int Count => Queries.Sum(query => query.Count);

    /// <summary>How long they took together.</summary>
    public TimeSpan Time => TimeSpan.FromTicks(Queries.Sum(query => query.Total.Ticks));

    /// <summary>The statement with the longest single run.</summary>
    public ProfiledQuery? Slowest => Queries.MaxBy(query => query.Longest);

    /// <summary>Each distinct statement.</summary>
    public IReadOnlyList<ProfiledQuery> Queries
    {
        get
        {
            lock (_queries)
            {
                return [.. _queries.Values];
            }
        }
    }

    /// <summary>Starts a profile. One inside another counts toward both.</summary>
    public static QueryProfile Start()
    {
        _ = Listener.Value;
        return Current.Value = new();
    }

    /// <summary>Ends the profile. Its figures stay readable.</summary>
    public void Dispose()
    {
        _isDisposed = true;
        Current.Value = Current.Value == this ? _outer : Current.Value;
    }

    private static ActivityListener Listen()
    {
        var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Npgsql",
            Sample = (ref _) => Current.Value is null ? ActivitySamplingResult.None : ActivitySamplingResult.AllData,
            ActivityStarted = activity => activity.SetCustomProperty(nameof(QueryProfile), Current.Value),
            ActivityStopped = activity =>
                (activity.GetCustomProperty(nameof(QueryProfile)) as QueryProfile)?.Add(
                    activity.GetTagItem("db.query.text") as string,
                    activity.Duration
                ),
        };
        ActivitySource.AddActivityListener(listener);
        return listener;
    }

    private void Add(string? sql, TimeSpan duration)
    {
        _outer?.Add(sql, duration);
        lock (_queries)
        {
            if (sql is not null && !_isDisposed)
            {
                sql = _queries.Count < MostStatements || _queries.ContainsKey(sql) ? sql : "(others)";
                _queries[sql] = _queries.TryGetValue(sql, out var known)
                    ? new(
                        sql,
                        known.Count + 1,
                        known.Total + duration,
                        duration > known.Longest ? duration : known.Longest
                    )
                    : new(sql, 1, duration, duration);
            }
        }
    }
}
