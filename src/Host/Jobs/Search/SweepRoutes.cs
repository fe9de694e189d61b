using System.Text.Json;

namespace Tandem.Host;

/// <summary>The routes that retry, cancel or delete all the jobs that match a filter.</summary>
internal static class SweepRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var jobs = app.MapGroup("/api/jobs").WithTags("Jobs").RequirePermission(Permissions.JobsWrite);
        foreach (var action in Enum.GetValues<SweepAction>())
        {
            jobs.MapPost($"/{EnumNames.Of(action)}", (Body<SweepRequest> body, HttpContext context) =>
                    PostAsync(action, body.Value, context)
                )
                .ProducesStatuses(202, 200)
                .WithSummary($"{action} all the jobs that match a filter")
                .WithDescription(
                    "Answers 202 with the job that does it. A dry run answers 200 with `{matched}`. Needs `jobs:write`."
                );
        }
    }

    private static async Task<Reply<JsonElement>> PostAsync(
        SweepAction action,
        SweepRequest request,
        HttpContext context
    )
    {
        var caller = Caller.Of(context);
        var services = context.RequestServices;
        Check(request.Filter, (await RequestBody.ReadJsonAsync(context))!.Value);
        caller.Require(Permissions.JobsWrite, request.Filter.Queue?.Trim());

        if (request.Filter.HasContentFilter())
        {
            caller.Require(Permissions.JobsRead, request.Filter.Queue?.Trim());
        }

        var sweep = new Sweep(action, request.Filter, caller.Id, [.. caller.Grants]);
        if (request.DryRun)
        {
            var matches = await services.GetRequiredService<SweepMatcher>().FindAsync(sweep, context.RequestAborted);
            return TandemJson.ToElement(new { matched = matches.Count });
        }

        var jobs = services.GetRequiredService<JobClient>();
        var id = await jobs.EnqueueAsync(sweep);
        var shown = JobHistory.DescribeMasked(await jobs.RequireRowAsync(id));
        return new Reply<JsonElement>(TandemJson.ToElement(shown), StatusCodes.Status202Accepted)
        {
            Location = $"/api/jobs/{id}",
        };
    }

    // A list passes over an empty filter. Here that would turn a script's unset variable into a change of far more jobs.
    private static void Check(JobCriteria filter, JsonElement body)
    {
        var errors = new FieldErrors();
        var given = body.EnumerateObject()
            .Last(member => member.Name.Equals("filter", StringComparison.OrdinalIgnoreCase))
            .Value;
        if (given.GetPropertyCount() == 0)
        {
            errors.Add("filter", "Give at least one filter.");
        }

        foreach (var member in given.EnumerateObject().Where(member => IsEmpty(member.Value)))
        {
            errors
                .Under("filter")
                .Add(member.Name, "This is empty, so it would match every job. Give a value, or leave it out.");
        }

        filter.Check(errors.Under("filter"));
        errors.ThrowIfAny();
    }

    private static bool IsEmpty(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => value.GetPropertyCount() == 0,
            JsonValueKind.String => string.IsNullOrWhiteSpace(value.GetString()),
            _ => value.ValueKind == JsonValueKind.Null,
        };

    private sealed record SweepRequest(JobCriteria Filter, bool DryRun = false);
}
