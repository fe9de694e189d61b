using System.Text.Json;

namespace Tandem.Host;

internal static class ValidationRoutes
{
    public static void Map(IEndpointRouteBuilder app) =>
        app.MapPost("/api/validate", ValidateAsync)
            .WithMetadata(new RouteAccess(Permissions.StateRead) { AlternativePermission = Permissions.StateWrite })
            .WithTags("State")
            .WithSummary("Check data against a schema");

    /// <summary>Checks the attributes of a route's bound body before its handler runs.</summary>
    public static EndpointFilterDelegate ValidateBody(
        EndpointFilterFactoryContext route,
        EndpointFilterDelegate next
    ) =>
        async invocation =>
        {
            if (FindBoundBody(invocation) is { } body)
            {
                var validation = invocation.HttpContext.RequestServices.GetRequiredService<Validation>();
                var report = await validation.CheckAsync(body);
                report.ThrowIfInvalid();
            }

            return await next(invocation);
        };

    private static object? FindBoundBody(EndpointFilterInvocationContext invocation)
    {
        var bodyType = invocation.HttpContext.GetEndpoint()?.Metadata.GetMetadata<PipelineRoute>()?.BoundType;
        return bodyType is null ? null : invocation.Arguments.FirstOrDefault(bodyType.IsInstanceOfType);
    }

    private static async Task<Reply<ValidationReport>> ValidateAsync(
        Body<Request> body,
        Caller caller,
        Validation validation,
        RuleCatalog catalog
    )
    {
        var errors = new FieldErrors();
        var schema = Schema.From(body.Value.Schema, errors.Under("schema"));
        errors.ThrowIfAny();

        // Custom rules may look things up, as "is this name taken" does, so anonymous callers may not run them.
        if (caller.Credential == Credential.None && schema.Values.Any(rules => rules.Any(catalog.IsCustom)))
        {
            throw Caller.Unauthenticated();
        }

        return await validation.CheckAsync(schema, TandemJson.ParseNode(body.Value.Data), body.Value.Fields);
    }

    private sealed record Request(
        Dictionary<string, JsonElement> Schema,
        JsonElement Data,
        IReadOnlyList<string>? Fields = null
    );
}
