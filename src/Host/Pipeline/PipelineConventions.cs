namespace Tandem.Host;

internal static class PipelineConventions
{
    /// <summary>Wraps each route in the <see cref="RequestPipeline"/>.</summary>
    public static TBuilder WithPipeline<TBuilder>(this TBuilder routes)
        where TBuilder : IEndpointConventionBuilder
    {
        routes.Finally(endpoint =>
        {
            // A route and its group may both ask for it.
            if (!endpoint.Metadata.OfType<PipelineRoute>().Any())
            {
                var route = new PipelineRoute(endpoint);
                RequestPipeline? pipeline = null;
                endpoint.Metadata.Add(route);
                endpoint.RequestDelegate = context =>
                    (pipeline ??= context.RequestServices.GetRequiredService<RequestPipeline>()).RunAsync(
                        context,
                        route
                    );
            }
        });
        return routes;
    }
}
