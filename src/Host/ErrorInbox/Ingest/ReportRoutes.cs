using System.Text.Json;

namespace Tandem.Host;

/// <summary>The route by which other programs report their failures as JSON.</summary>
internal static class ReportRoutes
{
    public static void Map(IEndpointRouteBuilder app) =>
        app.MapPost("/api/errors", PostAsync)
            .WithMetadata(
                new RouteAccess(Permissions.ErrorsIngest) { AlternativePermission = Permissions.ErrorsWrite },
                new BulkRoute(),
                new BodyType(typeof(ReportedError), AllowsArray: true)
            )
            .ProducesStatuses(202)
            .WithTags("Errors")
            .WithSummary("Report a failure, or an array of them");

    private static async Task<Reply<Stored>> PostAsync(
        HttpContext context,
        Caller caller,
        ErrorIngest ingest,
        UnitOfWork work,
        Limits limits,
        TimeProvider time
    )
    {
        var json = await RequestBody.ReadJsonAsync(context, LooseJson.Repair)
            ?? throw RequestBody.Unreadable("It is empty, but JSON is expected.");

        // The route's larger limit for bulk bodies is only for arrays.
        if (json.ValueKind != JsonValueKind.Array && context.Request.ContentLength > limits.BodyBytes)
        {
            throw Limits.Exceeded(
                ErrorCodes.TooLarge,
                "The body's size in bytes",
                limits.BodyBytes,
                nameof(Limits.BodyBytes)
            );
        }

        var reports = ReadAll(json).ConvertAll(reported => reported.ToReport(time.GetUtcNow()));
        foreach (var report in reports)
        {
            if (!caller.Has(Permissions.ErrorsWrite, report.Service))
            {
                caller.Require(Permissions.ErrorsIngest, report.Service);
            }
        }

        await ingest.StoreAsync(reports, hasForeignIds: false, work);
        var stored = new Stored(reports.ConvertAll(report => report.Id));
        return new Reply<Stored>(stored, StatusCodes.Status202Accepted);
    }

    private static List<ReportedError> ReadAll(JsonElement json)
    {
        var errors = new FieldErrors();
        var reported = new List<ReportedError?>();
        if (json.ValueKind == JsonValueKind.Array)
        {
            foreach (var (index, item) in json.EnumerateArray().Index())
            {
                reported.Add(Read(item, errors.Under(Numbers.Format(index))));
            }
        }
        else
        {
            reported.Add(Read(json, errors));
        }

        // An item is null only if it has added an error.
        errors.ThrowIfAny();
        return reported!;
    }

    private static ReportedError? Read(JsonElement json, FieldErrors errors)
    {
        var reported = (ReportedError?)JsonBinder.Bind(json, typeof(ReportedError), errors);
        if (reported?.Service is { } service)
        {
            errors.Add("service", Names.FindLabelError(service));
        }

        if (reported?.Fingerprint?.ValueKind == JsonValueKind.Object)
        {
            errors.Add("fingerprint", "Must be a string, or an array of strings.");
        }

        return reported;
    }

    private sealed record Stored(IReadOnlyList<Guid> Ids);
}
