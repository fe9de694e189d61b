namespace Tandem.Host;

/// <summary>Hangfire's dashboard, with pages for schedules and polls.</summary>
internal static class DashboardFeature
{
    public static void MapDashboard(this RouteGroups routes)
    {
        Dashboard.Map(routes.Pipeline);
    }
}
