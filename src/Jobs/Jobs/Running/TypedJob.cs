using Hangfire;
using Hangfire.Common;
using Hangfire.Dashboard;
using Hangfire.Server;
using Newtonsoft.Json.Linq;

namespace Tandem.Jobs;

/// <summary>The one method that Hangfire calls for every typed job. Stored jobs name it, so it can never be renamed or change its signature.</summary>
internal static class TypedJob
{
    public const string Invocation = """
        {"Type":"Tandem.Jobs.TypedJob, Tandem.Jobs","Method":"Run","ParameterTypes":"[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}
        """;

    // The AutomaticRetry attribute takes the global one's place, and still keeps the dashboard's list of retries.
    [TypedJobFilter]
    [AutomaticRetry(Attempts = 0, LogEvents = false)]
    [KindAsName]
    public static object? Run(string kind, string args, string terms, PerformContext context)
    {
        var connection =
            context.Connection as JobConnection
            ?? throw new TandemException(
                ErrorCodes.HandlerMissing,
                "This Hangfire server does not use Tandem's storage, so it cannot run typed jobs."
            );
        var result = connection
            .Storage.Lifecycle.RunAsync(connection.Claim!, new TypedCall(kind, args, terms), context)
            .GetAwaiter()
            .GetResult();
        return result is null ? null : new JRaw(result);
    }

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class KindAsNameAttribute() : JobDisplayNameAttribute("{0}")
    {
        public override string Format(DashboardContext context, Job job) =>
            TypedCall.Of(job) is { Args: not "{}" } call
                ? $"{call.Kind} {StorableText.Clip(call.Args, 80)}"
                : base.Format(context, job);
    }
}
