using Npgsql;

namespace Tandem.Data;

/// <summary>Everything that Hangfire reads about a job before it changes its state, as of one version.</summary>
/// <param name="Id">The job's id.</param>
/// <param name="Version">The version that fences a change based on this snapshot.</param>
/// <param name="State">Hangfire's name of the state; null while the job is being created.</param>
/// <param name="Invocation">Hangfire's description of the method.</param>
/// <param name="Arguments">The method's arguments.</param>
/// <param name="CreatedAt">When the job was created.</param>
/// <param name="Parameters">A JSON object, or null when the job has none.</param>
/// <param name="Claim">The claim on the job, if a worker has one.</param>
/// <param name="Queue">The queue that the job is in, if any.</param>
/// <param name="Crashes">How often a worker died while running it.</param>
/// <param name="IsBlocked">For a claim: someone holds the job's lock. For a later read: its queue is paused.</param>
internal sealed record JobSnapshot(
    long Id,
    int Version,
    string? State,
    string Invocation,
    string Arguments,
    DateTime CreatedAt,
    string? Parameters,
    Guid? Claim,
    string? Queue,
    int Crashes,
    bool IsBlocked
)
{
    public static List<JobSnapshot> ReadAll(NpgsqlDataReader reader)
    {
        var jobs = new List<JobSnapshot>();
        while (reader.Read())
        {
            jobs.Add(
                new(
                    reader.GetInt64(0),
                    reader.GetInt32(1),
                    reader.TextOrNull(2),
                    reader.GetString(3),
                    reader.GetString(4),
                    reader.GetDateTime(5),
                    reader.TextOrNull(6),
                    reader.GetFieldValue<Guid?>(7),
                    reader.TextOrNull(8),
                    reader.GetInt32(9),
                    reader.GetBoolean(10)
                )
            );
        }

        return jobs;
    }
}
