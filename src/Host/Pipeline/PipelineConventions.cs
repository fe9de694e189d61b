namespace Tandem.Host;

internal static class PipelineConventions
{
    /// <summary>Wraps each route in the <see cref="RequestPipeline"/>.</summary>
    public static TBuilder WithPipeline<TBuilder>(this TBuilder routes)
        where TBuilder : IEndpointConventionBuilder
    {
        routes.Finally(WrapInPipeline);
        return routes;
    }

    private static void WrapInPipeline(EndpointBuilder endpoint)
    {
        // A route and its group may both ask for it.
        if (endpoint.Metadata.OfType<PipelineRoute>().Any())
        {
            return;
        }

        var route = new PipelineRoute(endpoint);
        endpoint.Metadata.Add(route);

        RequestPipeline? pipeline = null;
        endpoint.RequestDelegate = context =>
        {
            pipeline ??= context.RequestServices.GetRequiredService<RequestPipeline>();
            return pipeline.RunAsync(context, route);
        };
    }
}
