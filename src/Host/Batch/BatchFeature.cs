namespace Tandem.Host;

/// <summary>Several operations in one commit.</summary>
internal static class BatchFeature
{
    public static void MapBatch(this RouteGroups routes)
    {
        BatchRoutes.Map(routes.Api);
    }
}
