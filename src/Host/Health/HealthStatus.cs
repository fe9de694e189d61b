namespace Tandem.Host;

internal enum HealthStatus
{
    Healthy,
    Degraded,
    Unhealthy,
}
