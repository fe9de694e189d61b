namespace Tandem.Host;

/// <summary>The frame and the assets of Tandem's own pages.</summary>
internal static class PagesFeature
{
    public static void MapPages(this RouteGroups routes)
    {
        Assets.Map(routes.Pipeline.MapGroup("").OpenToEveryone().ExcludeFromDescription());
    }
}
