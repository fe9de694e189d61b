using System.Reflection;
using Microsoft.AspNetCore.Http.Metadata;

namespace Tandem.Host;

/// <summary>
/// A route's parameter that makes the change of a definition conditional. Of two editors who send the same
/// <c>If-Match</c>, only the first succeeds.
/// </summary>
internal sealed class DefinitionGuard(HttpContext context)
    : IBindableFromHttpContext<DefinitionGuard>,
        IEndpointParameterMetadataProvider
{
    public static ValueTask<DefinitionGuard?> BindAsync(HttpContext context, ParameterInfo parameter) =>
        new(new DefinitionGuard(context));

    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Metadata.Add(new ConditionalRoute());

    /// <summary>Waits for other changes of this definition, and throws unless it is then what the request expects.</summary>
    /// <param name="kind">Such as <c>schedule</c>.</param>
    /// <param name="id">The definition's id.</param>
    /// <param name="readTag">Reads its ETag in the request's unit of work. Null if it does not exist.</param>
    public async Task CheckAsync(string kind, string id, Func<Task<string?>> readTag)
    {
        await context.RequestServices.GetRequiredService<UnitOfWork>().LockDefinitionAsync($"{kind} {id}");
        var expected = Precondition.Of(context.Request);
        if (expected.IfMatch.Count > 0 || expected.IfNoneMatch.Count > 0)
        {
            expected.Check($"{kind} '{id}'", await readTag());
        }
    }
}
