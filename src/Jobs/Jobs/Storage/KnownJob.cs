using Hangfire.Common;
using Hangfire.Storage;

namespace Tandem.Jobs;

/// <summary>A job as one connection last read or wrote it. A change that is based on it is fenced by its version.</summary>
internal sealed class KnownJob
{
    private readonly Lazy<(InvocationData? Invocation, Job? Job, JobLoadException? Failure)> _loaded;

    public KnownJob(JobSnapshot snapshot)
    {
        Snapshot = snapshot;
        Version = snapshot.Version;
        State = snapshot.State;
        Parameters = snapshot.Parameters is null
            ? []
            : TandemJson.Read<Dictionary<string, string?>>(snapshot.Parameters);
        _loaded = new(() => Load(snapshot), LazyThreadSafetyMode.None);
    }

    public JobSnapshot Snapshot { get; }

    public int Version { get; private set; }

    public string? State { get; private set; }

    public Dictionary<string, string?> Parameters { get; }

    public Job? Job => _loaded.Value.Job;

    public void Advance(string state)
    {
        State = state;
        Version = Version + 1;
    }

    public JobData ToJobData() =>
        new()
        {
            State = State,
            Job = Job,
            InvocationData = _loaded.Value.Invocation,
            LoadException = _loaded.Value.Failure,
            CreatedAt = Snapshot.CreatedAt,
            ParametersSnapshot = new Dictionary<string, string?>(Parameters),
        };

    private static (InvocationData?, Job?, JobLoadException?) Load(JobSnapshot snapshot)
    {
        InvocationData? invocation = null;
        try
        {
            invocation = SerializationHelper.Deserialize<InvocationData>(snapshot.Invocation);
            invocation.Arguments = snapshot.Arguments;
            return (invocation, invocation.DeserializeJob(), null);
        }
        catch (Exception exception)
        {
            return (
                invocation,
                null,
                exception as JobLoadException ?? new JobLoadException("The stored job cannot be read.", exception)
            );
        }
    }
}
