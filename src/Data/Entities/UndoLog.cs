using System.Runtime.CompilerServices;

namespace Tandem.Data;

/// <summary>
/// Takes back what a transaction did to the app's entities, so that a repeated attempt meets them as the first did.
/// It keeps no entity alive, since one transaction may write more of them than fit in memory.
/// </summary>
internal sealed class UndoLog
{
    private ConditionalWeakTable<object, Stack<Step>>? _stepsByEntity;
    private long _lastNumber;

    public void Add(object entity, Action undo)
    {
        _stepsByEntity ??= [];
        _lastNumber++;
        _stepsByEntity.GetOrAdd(entity, _ => new Stack<Step>()).Push(new Step(_lastNumber, undo));
    }

    /// <summary>Has a rollback give these columns the values that they have now.</summary>
    public void KeepValues(object entity, EntityColumn[] columns)
    {
        var values = columns.SelectArray(column => column.Get(entity));
        Add(entity, Restore);

        void Restore()
        {
            for (var index = 0; index < columns.Length; index++)
            {
                columns[index].Set(entity, values[index]);
            }
        }
    }

    /// <summary>Returns a way back to now, for a savepoint.</summary>
    public Action Mark()
    {
        var number = _lastNumber;
        return () => UndoAfter(number);
    }

    public void OnEnded(bool isCommitted)
    {
        if (!isCommitted)
        {
            UndoAfter(0);
        }

        _stepsByEntity = null;
    }

    private void UndoAfter(long number)
    {
        if (_stepsByEntity is null)
        {
            return;
        }

        foreach (var (_, steps) in _stepsByEntity.ToList())
        {
            while (steps.TryPeek(out var last) && last.Number > number)
            {
                steps.Pop().Undo();
            }
        }
    }

    private readonly record struct Step(long Number, Action Undo);
}
