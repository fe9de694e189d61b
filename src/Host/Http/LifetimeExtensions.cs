namespace Tandem.Host;

internal static class LifetimeExtensions
{
    /// <summary>Answers 503 once the node is stopping, so that a load balancer or a stream moves to another.</summary>
    public static void RefuseIfStopping(this IHostApplicationLifetime lifetime)
    {
        if (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            var refusal = new TandemException(ErrorCodes.Overloaded, "This node is stopping.")
            {
                IsMessagePublic = true,
            };
            throw refusal.WithoutReporting();
        }
    }
}
