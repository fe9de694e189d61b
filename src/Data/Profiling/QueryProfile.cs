using System.Diagnostics;

namespace Tandem.Data;

/// <summary>
/// Counts and times the queries of the code that runs until it is disposed: Tandem's, Dapper's and EF Core's alike.
/// </summary>
public sealed class QueryProfile : IDisposable
{
    private const int MaxStatements = 1000;

    // The entry that counts all statements beyond that many distinct ones.
    private const string OtherStatements = "(others)";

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

        var profile = new QueryProfile();
        Current.Value = profile;
        return profile;
    }

    /// <summary>Ends the profile. Its figures stay readable.</summary>
    public void Dispose()
    {
        _isDisposed = true;
        if (Current.Value == this)
        {
            Current.Value = _outer;
        }
    }

    private static ActivityListener Listen()
    {
        var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Npgsql",
            Sample = (ref _) => Current.Value is null ? ActivitySamplingResult.None : ActivitySamplingResult.AllData,
            ActivityStarted = activity => activity.SetCustomProperty(nameof(QueryProfile), Current.Value),
            ActivityStopped = OnQueryEnded,
        };
        ActivitySource.AddActivityListener(listener);
        return listener;
    }

    private static void OnQueryEnded(Activity activity)
    {
        if (
            activity.GetCustomProperty(nameof(QueryProfile)) is QueryProfile profile
            && activity.GetTagItem("db.query.text") is string sql
        )
        {
            profile.Add(sql, activity.Duration);
        }
    }

    private void Add(string sql, TimeSpan duration)
    {
        _outer?.Add(sql, duration);
        lock (_queries)
        {
            if (_isDisposed)
            {
                return;
            }

            var key = _queries.Count < MaxStatements || _queries.ContainsKey(sql) ? sql : OtherStatements;
            if (!_queries.TryGetValue(key, out var earlier))
            {
                _queries[key] = new ProfiledQuery(key, Count: 1, Total: duration, Longest: duration);
                return;
            }

            var longest = duration > earlier.Longest ? duration : earlier.Longest;
            _queries[key] = new ProfiledQuery(key, earlier.Count + 1, earlier.Total + duration, longest);
        }
    }
}
