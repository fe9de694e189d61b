using System.Diagnostics;
using Hangfire.States;

namespace Tandem.Jobs;

/// <summary>Records a Hangfire transaction's state changes, and works out what each means for the job's place in its queue.</summary>
internal sealed class JobTransaction : RecordingTransaction
{
    private const string ScheduleSet = "schedule";

    private readonly JobConnection _connection;
    private (JobChange Change, ScheduledState State)? _scheduled;

    public JobTransaction(JobConnection connection)
    {
        _connection = connection;
        if (connection.IsChangingClaimedJob)
        {
            connection.Changing ??= this;
        }
    }

    /// <summary>Raised after the commit only, since Hangfire runs its filters again for a change that was fenced out.</summary>
    public event Action? Committed;

    /// <summary>The parameters set on the claimed job and not yet committed.</summary>
    public Dictionary<string, string?> Parameters => field ??= [];

    public override void SetJobState(string jobId, IState state)
    {
        var change = ChangeOf(jobId);
        var known = _connection.KnownJob(change.JobId);
        var isTyped = TypedCall.Of(known?.Job) is not null;
        var claim = _connection.Claim?.Id == change.JobId ? _connection.Claim : null;
        if (change.State is { } earlier)
        {
            change.Traversed.Add(earlier);
        }

        // A job that its worker sends back stays on the queue that it came from.
        change.Queue =
            claim is not null && (isTyped || state is not EnqueuedState { Queue: not EnqueuedState.DefaultQueue })
                ? claim.Queue
                : null;
        change.State = EntryOf(state, change);
        change.Version = known?.Version;
        change.Claim = claim?.Token;
        change.Crashed = claim?.IsRecovery == true;
        change.Finished = state.IsFinal || state is FailedState;
        change.ExpireIn = isTyped && state is FailedState ? FailedRetentionOf(TypedCall.Of(known!.Job)!) : null;
        change.Move = state switch
        {
            ProcessingState => claim is null ? QueueMove.None : QueueMove.Start,
            ScheduledState when isTyped => QueueMove.Enter,
            _ => QueueMove.Leave,
        };
        if (state is ScheduledState scheduled)
        {
            // A length of time means the same on PostgreSQL's clock as on this node's.
            change.Delay = isTyped ? scheduled.EnqueueAt - scheduled.ScheduledAt + TimeSpan.FromMilliseconds(1) : null;
            _scheduled = (change, scheduled);
        }
    }

    public override void AddJobState(string jobId, IState state)
    {
        var change = ChangeOf(jobId);
        change.Traversed.Add(EntryOf(state, change));
    }

    public override void AddToQueue(string queue, string jobId)
    {
        var change = ChangeOf(jobId);
        change.Move = QueueMove.Enter;
        change.Delay = null;
        change.Queue ??= queue;
    }

    public override void AddToSet(string key, string value, double score)
    {
        if (key != ScheduleSet || _scheduled is not var (change, state))
        {
            base.AddToSet(key, value, score);
        }
        else if (change.Move != QueueMove.Enter)
        {
            // Hangfire cuts the due time to whole seconds, which would start a plain job early.
            base.AddToSet(
                key,
                value,
                Math.Max(score, Math.Ceiling((state.EnqueueAt - DateTime.UnixEpoch).TotalSeconds))
            );
        }
    }

    public override void ExpireJob(string jobId, TimeSpan expireIn) => SetExpiry(jobId, expireIn);

    public override void PersistJob(string jobId) => SetExpiry(jobId, null);

    public override void SetJobParameter(string jobId, string name, string? value)
    {
        Add(HangfireStatements.SetParameter(JobConnection.IdOf(jobId), name, value));
        if (jobId == _connection.Claim?.JobId)
        {
            Parameters[name] = value;
        }
    }

    public override void Commit()
    {
        var storage = _connection.Storage;
        if (
            _connection.Claim is { } claim
            && Write.Changes.Find(change => change.JobId == claim.Id && change.State is not null) is { } own
        )
        {
            storage.Lifecycle.CommitStateChange(claim, Write, own);
            foreach (var (name, value) in Parameters)
            {
                claim.Known.Parameters[name] = value;
            }
        }
        else
        {
            storage.Writer.Commit(Write, _connection.Work);
        }

        foreach (var change in Write.Changes.Where(change => change.State is not null))
        {
            _connection.KnownJob(change.JobId)?.Advance(change.State!.Name);
        }

        Committed?.Invoke();
    }

    public override void Dispose()
    {
        if (_connection.Changing == this)
        {
            _connection.Changing = null;
        }

        base.Dispose();
    }

    // Nobody retries one of Tandem's own jobs by hand, and its error has been reported.
    private TimeSpan FailedRetentionOf(TypedCall call) =>
        (
            call.Kind.StartsWith(OwnKinds.Prefix, StringComparison.Ordinal)
                ? _connection.Storage.Kinds.Find(call.Kind)?.Retention
                : null
        ) ?? _connection.Storage.Settings.FailedRetention;

    private JobChange ChangeOf(string jobId)
    {
        var id = JobConnection.IdOf(jobId);
        if (Write.Changes.FindLast(change => change.JobId == id) is not { } found)
        {
            Write.Changes.Add(found = new(id));
        }

        return found;
    }

    private void SetExpiry(string jobId, TimeSpan? expireIn)
    {
        if (ChangeOf(jobId) is { State: not null } change)
        {
            change.ExpireIn = expireIn ?? change.ExpireIn;
        }
        else
        {
            Add(HangfireStatements.ExpireJob(JobConnection.IdOf(jobId), expireIn));
        }
    }

    // The report commits with the state, so each failed attempt reaches the inbox exactly once.
    private StateEntry EntryOf(IState state, JobChange change)
    {
        if (state is not FailedState failed)
        {
            var sealedResult = _connection.Claim?.Id == change.JobId ? _connection.Claim.SealedResult : null;
            return StateEntries.From(state, change.Queue, sealedResult: sealedResult);
        }

        var known = _connection.KnownJob(change.JobId);
        var call = TypedCall.Of(known?.Job);
        var origin = new ErrorOrigin(
            call?.Kind ?? known?.Job?.ToString() ?? "unknown",
            "job",
            new { id = Numbers.Text(change.JobId), queue = known?.Snapshot.Queue }
        )
        {
            TraceId = ActivityContext.TryParse(call?.ReadTerms().Trace, null, out var trace)
                ? trace.TraceId.ToString()
                : null,
            Scope = _connection.Claim?.Operation,
        };
        var failure = _connection.Storage.Errors.Describe(failed.Exception, origin);
        Committed += () => _connection.Storage.Errors.Log(failure);

        // A failure of the grouping job would give that job more to fail on.
        if (failure.BelongsInInbox && call?.Kind != OwnKinds.GroupErrors)
        {
            Write.Errors.Add(failure.Report);
        }

        return StateEntries.From(state, failure: failure);
    }
}
