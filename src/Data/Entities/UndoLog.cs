using System.Runtime.CompilerServices;

namespace Tandem.Data;

/// <summary>
/// Takes back what a transaction did to the app's entities, so that a repeated attempt meets them as the first did.
/// It keeps no entity alive, since one transaction may write more of them than fit in memory.
/// </summary>
internal sealed class UndoLog
{
    private ConditionalWeakTable<object, Stack<(long Number, Action Undo)>>? _steps;
    private long _count;

    public void Note(object entity, Action undo) => (_steps ??= []).GetOrAdd(entity, _ => new()).Push((++_count, undo));

    /// <summary>Notes the values that these columns have now.</summary>
    public void Note(object entity, EntityColumn[] columns)
    {
        var before = columns.SelectArray(column => (Column: column, Value: column.Get(entity)));
        Note(entity, () => Array.ForEach(before, one => one.Column.Set(entity, one.Value)));
    }

    /// <summary>Returns a way back to now, for a savepoint.</summary>
    public Action Mark()
    {
        var kept = _count;
        return () => UndoTo(kept);
    }

    public void OnEnded(bool isCommitted)
    {
        if (!isCommitted)
        {
            UndoTo(0);
        }

        _steps = null;
    }

    private void UndoTo(long kept)
    {
        foreach (var (_, steps) in _steps?.ToList() ?? [])
        {
            while (steps.TryPeek(out var last) && last.Number > kept)
            {
                steps.Pop().Undo();
            }
        }
    }
}
