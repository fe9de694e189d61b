namespace Tandem.Jobs;

/// <summary>The job kind <c>http</c>.</summary>
internal static class WebhooksFeature
{
    public static void AddWebhooks(this IServiceCollection services)
    {
        services.AddJobHandler(typeof(HttpJobHandler));
    }
}
