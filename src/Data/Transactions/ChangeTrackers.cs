namespace Tandem.Data;

/// <summary>The change trackers that follow one unit of work, in the order in which they joined.</summary>
internal sealed class ChangeTrackers
{
    private readonly List<IChangeTracker> _trackers = [];

    public void Add(IChangeTracker tracker) => _trackers.Add(tracker);

    public void OnBegun()
    {
        foreach (var tracker in _trackers)
        {
            tracker.OnBegun();
        }
    }

    public void OnEnded(bool isCommitted)
    {
        foreach (var tracker in _trackers)
        {
            tracker.OnEnded(isCommitted);
        }
    }

    /// <summary>Returns whether any of them had changes.</summary>
    public async ValueTask<bool> FlushAsync()
    {
        var hasChanged = false;

        // A tracker's events may have handlers that add another tracker.
        for (var index = 0; index < _trackers.Count; index++)
        {
            hasChanged |= await _trackers[index].FlushAsync();
        }

        return hasChanged;
    }

    /// <summary>Returns an action that takes them all back to this moment.</summary>
    public Action CreateRestorePoint()
    {
        var restorePoints = _trackers.ConvertAll(tracker => tracker.CreateRestorePoint());
        return () =>
        {
            foreach (var restore in restorePoints)
            {
                restore();
            }

            // All that a later tracker knows is undone.
            foreach (var tracker in _trackers.Skip(restorePoints.Count))
            {
                tracker.OnEnded(isCommitted: false);
            }
        };
    }
}
