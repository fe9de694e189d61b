using Hangfire.Common;
using Hangfire.Storage;

namespace Tandem.Jobs;

/// <summary>A job as one connection last read or wrote it. A change that is based on it is fenced by its version.</summary>
internal sealed class TrackedJob
{
    public TrackedJob(JobSnapshot snapshot)
    {
        Snapshot = snapshot;
        Version = snapshot.Version;
        State = snapshot.State;
        Parameters = snapshot.Parameters is null
            ? []
            : TandemJson.Read<Dictionary<string, string?>>(snapshot.Parameters);
    }

    public JobSnapshot Snapshot { get; }

    public int Version { get; private set; }

    public string? State { get; private set; }

    public Dictionary<string, string?> Parameters { get; }

    /// <summary>The method call, or null if this node cannot load it.</summary>
    public Job? Job => Loaded.Job;

    private LoadResult Loaded => field ??= Load(Snapshot);

    /// <summary>Follows a committed state change, which has raised the version in the database by one.</summary>
    public void Advance(string state)
    {
        State = state;
        Version++;
    }

    public JobData ToJobData() =>
        new()
        {
            State = State,
            Job = Loaded.Job,
            InvocationData = Loaded.Invocation,
            LoadException = Loaded.Failure,
            CreatedAt = Snapshot.CreatedAt,
            ParametersSnapshot = new Dictionary<string, string?>(Parameters),
        };

    private static LoadResult Load(JobSnapshot snapshot)
    {
        InvocationData? invocation = null;
        try
        {
            invocation = SerializationHelper.Deserialize<InvocationData>(snapshot.Invocation);
            invocation.Arguments = snapshot.Arguments;
            return new LoadResult(invocation, invocation.DeserializeJob(), Failure: null);
        }
        catch (Exception exception)
        {
            var failure = exception as JobLoadException;
            failure ??= new JobLoadException("The stored job cannot be read.", exception);
            return new LoadResult(invocation, Job: null, failure);
        }
    }

    private sealed record LoadResult(InvocationData? Invocation, Job? Job, JobLoadException? Failure);
}
