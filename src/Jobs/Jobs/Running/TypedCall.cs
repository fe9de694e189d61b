using Hangfire.Common;

namespace Tandem.Jobs;

/// <summary>The arguments of <see cref="TypedJob.Run"/>.</summary>
/// <param name="Kind">The name of the job's kind.</param>
/// <param name="Args">The job's own arguments as JSON, with secrets masked.</param>
/// <param name="Terms">The JSON of <see cref="JobTerms"/>.</param>
internal sealed record TypedCall(string Kind, string Args, string Terms)
{
    /// <summary>Null for a plain Hangfire job.</summary>
    public static TypedCall? Of(Job? job)
    {
        if (job?.Type == typeof(TypedJob) && job.Args is [string kind, string args, string terms, _])
        {
            return new TypedCall(kind, args, terms);
        }

        return null;
    }

    /// <summary>Reads Hangfire's format: a JSON array in which each argument is serialized once more.</summary>
    public static TypedCall FromArguments(string arguments)
    {
        var parts = TandemJson.Read<string[]>(arguments);
        return new TypedCall(
            Kind: TandemJson.Read<string>(parts[0]),
            Args: TandemJson.Read<string>(parts[1]),
            Terms: TandemJson.Read<string>(parts[2])
        );
    }

    /// <summary>Writes that format. The last argument is the <c>PerformContext</c>, which Hangfire fills in.</summary>
    public string ToArguments() =>
        TandemJson.Write<string?[]>([TandemJson.Write(Kind), TandemJson.Write(Args), TandemJson.Write(Terms), null]);

    public JobTerms ReadTerms() => TandemJson.Read<JobTerms>(Terms);
}
