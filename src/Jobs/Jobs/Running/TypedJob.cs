using Hangfire;
using Hangfire.Common;
using Hangfire.Dashboard;
using Hangfire.Server;
using Newtonsoft.Json.Linq;

namespace Tandem.Jobs;

/// <summary>
/// The one method that Hangfire calls for every <em>typed</em> job, which is one with a kind and a handler. Any other
/// Hangfire job is called <em>plain</em>.
/// </summary>
/// <remarks>Warning: stored jobs name this type and method, so neither can ever be renamed or change its signature.</remarks>
internal static class TypedJob
{
    /// <summary>How Hangfire's tables describe a call of <see cref="Run"/>.</summary>
    public const string Invocation =
        """{"Type":"Tandem.Jobs.TypedJob, Tandem.Jobs","Method":"Run","ParameterTypes":"["""
        + """\"System.String\",\"System.String\",\"System.String\","""
        + """\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}""";

    // TypedJobFilter does the retrying. AutomaticRetry with no attempts turns Hangfire's global retry filter off for this
    // method, and still keeps the dashboard's list of retries.
    [TypedJobFilter]
    [AutomaticRetry(Attempts = 0, LogEvents = false)]
    [KindAsName]
    public static object? Run(string kind, string args, string terms, PerformContext context)
    {
        if (context.Connection is not JobConnection connection)
        {
            throw new TandemException(
                ErrorCodes.HandlerMissing,
                "This Hangfire server does not use Tandem's storage, so it cannot run typed jobs."
            );
        }

        var lifecycle = connection.Storage.Lifecycle;
        var call = new TypedCall(kind, args, terms);
        var result = lifecycle.RunAsync(connection.Claim!, call, context).GetAwaiter().GetResult();

        // The result is JSON already, and JRaw keeps Hangfire from serializing it again.
        return result is null ? null : new JRaw(result);
    }

    // Makes the dashboard show a job's kind and the start of its arguments.
    [AttributeUsage(AttributeTargets.Method)]
    private sealed class KindAsNameAttribute() : JobDisplayNameAttribute("{0}")
    {
        private const int MaxShownArgsLength = 80;

        public override string Format(DashboardContext context, Job job)
        {
            var call = TypedCall.Of(job);
            if (call is null || call.Args == "{}")
            {
                return base.Format(context, job);
            }

            return $"{call.Kind} {StorableText.Truncate(call.Args, MaxShownArgsLength)}";
        }
    }
}
