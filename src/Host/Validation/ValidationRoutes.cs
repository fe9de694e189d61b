using System.Text.Json;

namespace Tandem.Host;

internal static class ValidationRoutes
{
    public static void Map(IEndpointRouteBuilder app) =>
        app.MapPost("/api/validate", ValidateAsync)
            .WithMetadata(new RouteAccess(Permissions.StateRead) { OrPermission = Permissions.StateWrite })
            .WithTags("State")
            .WithSummary("Check data against a schema");

    /// <summary>Checks the attributes of a route's bound body before its handler runs.</summary>
    public static EndpointFilterDelegate ValidateBody(
        EndpointFilterFactoryContext route,
        EndpointFilterDelegate next
    ) =>
        async call =>
        {
            var context = call.HttpContext;
            if (
                context.GetEndpoint()?.Metadata.GetMetadata<PipelineRoute>()?.BoundType is { } type
                && call.Arguments.FirstOrDefault(type.IsInstanceOfType) is { } body
            )
            {
                (await context.RequestServices.GetRequiredService<Validation>().CheckAsync(body)).ThrowIfInvalid();
            }

            return await next(call);
        };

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

        // Custom rules may look things up, as "is this name taken" does, so strangers do not get to run them.
        if (caller.Credential == Credential.None && schema.Values.Any(rules => rules.Any(catalog.IsCustom)))
        {
            throw Caller.Unauthenticated();
        }

        return await validation.CheckAsync(schema, TandemJson.Node(body.Value.Data), body.Value.Fields);
    }

    private sealed record Request(
        Dictionary<string, JsonElement> Schema,
        JsonElement Data,
        IReadOnlyList<string>? Fields = null
    );
}
