using Microsoft.AspNetCore.Components;

namespace Tandem.Host;

/// <summary>The console's frame and addresses. Each page is one component, which the browser runtime keeps live.</summary>
internal static class ConsoleRoutes
{
    private static readonly (string Path, string Title, string Component, string Follows)[] Pages =
    [
        ("", "Overview", "overview", ""),
        ("/queues", "Queues", "queues", ""),
        ("/polls", "Polls", "polls", ""),
        ("/errors", "Errors", "errors", ""),
        ("/state", "State", "state", ""),
        ("/events", "Events", "events", "event:*"),
        ("/circuits", "Circuits", "circuits", ""),
        ("/migrations", "Migrations", "migrations", ""),
        ("/keys", "API keys", "keys", ""),
    ];

    public static void Map(IEndpointRouteBuilder app)
    {
        var console = app.MapGroup(PagePaths.Console)
            .Needs(Permissions.Admin)
            .WithMetadata(new PageRoute(), new NeedsApiRole())
            .ExcludeFromDescription();
        foreach (var page in Pages)
        {
            console.MapGet(page.Path, (HttpContext context) =>
                WriteAsync(context, page.Path, page.Component, "", page.Follows)
            );
        }

        console.MapGet("/errors/{id}", async (string id, HttpContext context, ErrorInbox inbox) =>
            await WriteAsync(
                context,
                "/errors",
                "pattern",
                Numbers.Text((await inbox.RequireAsync(id, Caller.Of(context))).Id),
                ""
            )
        );
        console.MapGet("/document", (string? key, HttpContext context) =>
            WriteAsync(
                context,
                "/state",
                "document",
                Names.Require(key ?? "", nameof(key)),
                $"state:{key}{(key!.Contains('#') ? "#" : "")}"
            )
        );
    }

    private static async Task WriteAsync(
        HttpContext context,
        string section,
        string component,
        string subject,
        string follows
    )
    {
        var root = context.Request.PathBase.ToString();
        var title = Array.Find(Pages, page => page.Path == section).Title;

        // Each visit has an instance of its own, so that two tabs can search for different things.
        RenderFragment live = builder =>
        {
            builder.OpenComponent<Live>(0);
            builder.AddComponentParameter(
                1,
                nameof(Live.Id),
                $"{ComponentDefinition.OwnPrefix}{component}:{Guid.NewGuid():N}"
            );
            builder.AddComponentParameter(2, nameof(Live.Data), new { subject });
            builder.AddComponentParameter(3, "data-refresh", "2s");
            builder.AddComponentParameter(4, "data-follow", follows);
            builder.CloseComponent();
        };
        var links = Pages.Select(page =>
            Markup.Of(
                $"""<a href="{root}{PagePaths.Console}{page.Path}" aria-current="{(page.Path == section ? "page" : "false")}">{page.Title}</a>"""
            )
        );
        Markup body = $"""
            <nav><strong>Tandem</strong>{links}<hr><a href="{root}{PagePaths.Dashboard}">Jobs in Hangfire</a><a href="{root}/docs">API reference</a><a href="{root}/_tandem/sign-out">Sign out</a></nav>
            <main><h1>{title}</h1>{Markup.Trusted(await ViewRenderer.RenderAsync(live, context.RequestServices))}</main>
            """;
        await Page.WriteDocumentAsync(context, title, "console.css", body, isLive: true);
    }
}
