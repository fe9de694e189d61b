namespace Tandem.Data;

/// <summary>What waits for a unit of work's commit: statements that go with it, and actions that follow it.</summary>
internal sealed class CommitHooks
{
    private readonly List<Statement> _statements = [];
    private readonly List<(Func<Task> Run, bool IsFirst)> _actions = [];

    public IReadOnlyList<Statement> Statements => _statements;

    public bool HasActions => _actions.Count > 0;

    public void Add(Statement statement) => _statements.Add(statement);

    public void Add(Func<Task> action, bool isFirst) => _actions.Add((action, isFirst));

    /// <summary>The actions in the order in which they are to run.</summary>
    public Func<Task>[] CopyActions()
    {
        if (_actions.Count == 0)
        {
            return [];
        }

        return [.. _actions.OrderByDescending(action => action.IsFirst).Select(action => action.Run)];
    }

    /// <summary>Returns an action that removes what is added from now on.</summary>
    public Action CreateRestorePoint()
    {
        var statementCount = _statements.Count;
        var actionCount = _actions.Count;
        return () =>
        {
            _statements.RemoveRange(statementCount, _statements.Count - statementCount);
            _actions.RemoveRange(actionCount, _actions.Count - actionCount);
        };
    }

    public void Clear()
    {
        _statements.Clear();
        _actions.Clear();
    }
}
