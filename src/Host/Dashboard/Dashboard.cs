using Hangfire;
using Hangfire.Dashboard;

namespace Tandem.Host;

/// <summary>Hangfire's dashboard, behind Tandem's access rules instead of Hangfire's trust in loopback.</summary>
internal static class Dashboard
{
    private const string Path = PagePaths.Dashboard;

    // Hangfire keeps its pages and menu in statics.
    static Dashboard()
    {
        TablePage.Register(() => new SchedulesPage());
        TablePage.Register(() => new PollsPage());
        NavigationMenu.Items.Add(page => new("Console", RootOf(page) + PagePaths.Console));
        NavigationMenu.Items.Add(page => new("Sign out", $"{RootOf(page)}/_tandem/sign-out"));

        static string RootOf(RazorPage page) => page.Context.GetHttpContext().Request.PathBase.Value![..^Path.Length];
    }

    public static void Map(IEndpointRouteBuilder app)
    {
        // A caller with a bearer token needs no antiforgery token, and has no page to take one from.
        var forBearers = new Lazy<RequestDelegate>(() => Build(app, ignoreAntiforgery: true));
        var forBrowsers = new Lazy<RequestDelegate>(() => Build(app, ignoreAntiforgery: false));
        app.Map(Path + "/{**path}", context =>
                (Caller.Of(context).UsesBearer ? forBearers : forBrowsers).Value(context)
            )
            .Needs(Permissions.Admin)
            .WithMetadata(new PageRoute());
    }

    private static RequestDelegate Build(IEndpointRouteBuilder app, bool ignoreAntiforgery)
    {
        var options = new DashboardOptions
        {
            Authorization = [],
            IgnoreAntiforgeryToken = ignoreAntiforgery,
            DashboardTitle = "Tandem",
            AppPath = null,

            // Each poll counts every job.
            StatsPollingInterval = 5000,
        };
        var dashboard = new AspNetCoreDashboardMiddleware(
            _ => throw new TandemException(ErrorCodes.NotFound, "The dashboard has no such page."),
            app.ServiceProvider.GetRequiredService<JobStorage>(),
            options,
            DashboardRoutes.Routes
        );
        return async context =>
        {
            var request = context.Request;
            var pathBase = request.PathBase;
            var path = request.Path;
            request.PathBase = pathBase + Path;
            request.Path = path.Value![Path.Length..];
            context.Response.Headers.XFrameOptions = "SAMEORIGIN";
            try
            {
                await dashboard.Invoke(context);
            }
            catch (Exception exception)
                when (exception is FormatException or OverflowException
                    && request.Path.StartsWithSegments("/jobs/details")
                )
            {
                throw TandemException.NotFound("job", request.Path.Value!.Split('/')[^1]);
            }
            finally
            {
                request.PathBase = pathBase;
                request.Path = path;
            }
        };
    }
}
