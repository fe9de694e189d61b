using Hangfire.Common;

namespace Tandem.Jobs;

/// <summary>The arguments of <see cref="TypedJob.Run"/>.</summary>
internal sealed record TypedCall(string Kind, string Args, string Terms)
{
    /// <summary>Null for a plain Hangfire job.</summary>
    public static TypedCall? Of(Job? job) =>
        job?.Type == typeof(TypedJob) && job.Args is [string kind, string args, string terms, _]
            ? new(kind, args, terms)
            : null;

    // Hangfire stores a JSON array in which each argument is serialized once more.
    public static TypedCall FromArguments(string arguments)
    {
        var parts = TandemJson.Read<string[]>(arguments);
        return new(
            TandemJson.Read<string>(parts[0]),
            TandemJson.Read<string>(parts[1]),
            TandemJson.Read<string>(parts[2])
        );
    }

    public string ToArguments() =>
        TandemJson.Write<string?[]>([TandemJson.Write(Kind), TandemJson.Write(Args), TandemJson.Write(Terms), null]);

    public JobTerms ReadTerms() => TandemJson.Read<JobTerms>(Terms);
}
