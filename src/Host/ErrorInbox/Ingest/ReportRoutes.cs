using System.Text.Json;

namespace Tandem.Host;

internal static class ReportRoutes
{
    public static void Map(IEndpointRouteBuilder app) =>
        app.MapPost("/api/errors", PostAsync)
            .WithMetadata(
                new RouteAccess(Permissions.ErrorsIngest) { OrPermission = Permissions.ErrorsWrite },
                new BulkRoute(),
                new BodyType(typeof(ReportedError))
            )
            .Answers(202)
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
        var isList = json.ValueKind == JsonValueKind.Array;
        var errors = new FieldErrors();
        if (!isList && context.Request.ContentLength > limits.BodyBytes)
        {
            throw Limits.Exceeded(
                ErrorCodes.TooLarge,
                "The body's size in bytes",
                limits.BodyBytes,
                nameof(Limits.BodyBytes)
            );
        }

        List<ReportedError?> given = isList
            ? [.. json.EnumerateArray().Select((item, index) => Read(item, errors.Under(Numbers.Text(index))))]
            : [Read(json, errors)];
        errors.ThrowIfAny();
        var reports = given.ConvertAll(one => one!.ToReport(time.GetUtcNow()));
        reports.ForEach(report =>
            caller.Require(
                caller.Has(Permissions.ErrorsWrite, report.Service)
                    ? Permissions.ErrorsWrite
                    : Permissions.ErrorsIngest,
                report.Service
            )
        );
        await ingest.StoreAsync(reports, hasForeignIds: false, work);
        return new(new(reports.ConvertAll(report => report.Id)), StatusCodes.Status202Accepted);
    }

    private static ReportedError? Read(JsonElement json, FieldErrors errors)
    {
        var reported = (ReportedError?)JsonBinder.Bind(json, typeof(ReportedError), errors);
        errors.Add("service", reported?.Service is { } service ? Names.LabelProblem(service) : null);
        errors.Add(
            "fingerprint",
            reported?.Fingerprint?.ValueKind == JsonValueKind.Object
                ? "Must be a string, or an array of strings."
                : null
        );
        return reported;
    }

    private sealed record Stored(IReadOnlyList<Guid> Ids);
}
