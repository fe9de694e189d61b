using Microsoft.AspNetCore.Components;

namespace Tandem.Host;

/// <summary>
/// The console's frame and addresses. Each page is one component, which the browser runtime keeps live.
/// </summary>
internal static class ConsoleRoutes
{
    private const string RefreshInterval = "2s";

    private static readonly MenuItem Errors = new("/errors", "Errors", "errors");
    private static readonly MenuItem State = new("/state", "State", "state");
    private static readonly MenuItem[] Menu =
    [
        new("", "Overview", "overview"),
        new("/queues", "Queues", "queues"),
        new("/polls", "Polls", "polls"),
        Errors,
        State,
        new("/events", "Events", "events", Topic: "event:*"),
        new("/circuits", "Circuits", "circuits"),
        new("/migrations", "Migrations", "migrations"),
        new("/keys", "API keys", "keys"),
    ];

    public static void Map(IEndpointRouteBuilder app)
    {
        var console = app.MapGroup(PagePaths.Console)
            .RequirePermission(Permissions.Admin)
            .WithMetadata(new PageRoute(), new NeedsApiRole())
            .ExcludeFromDescription();
        foreach (var item in Menu)
        {
            console.MapGet(item.Path, (HttpContext context) =>
                WritePageAsync(context, item, Embed(item.Component, subject: "", item.Topic))
            );
        }

        console.MapGet(ErrorEventsPage.Path, WriteErrorEventsPageAsync);
        console.MapGet("/errors/{id}", WritePatternPageAsync);
        console.MapGet("/document", WriteDocumentPageAsync);
    }

    private static async Task WritePatternPageAsync(string id, HttpContext context, ErrorInbox inbox)
    {
        var pattern = await inbox.RequirePatternAsync(id, Caller.Of(context));
        await WritePageAsync(context, Errors, Embed("pattern", subject: Numbers.Format(pattern.Id), topic: ""));
    }

    private static Task WriteErrorEventsPageAsync([AsParameters] ErrorEventQuery query, HttpContext context)
    {
        var list = Embed("error-events", subject: TandemJson.Write(query.ToFilter()), topic: "");
        return WritePageAsync(context, Errors, list, ErrorEventsPage.FilterForm(query));
    }

    private static Task WriteDocumentPageAsync(string? key, HttpContext context)
    {
        var subject = Names.Require(key ?? "", nameof(key));

        // In a topic, the last # starts a path. So a key that has one needs another after it.
        var topic = key!.Contains('#') ? $"state:{key}#" : $"state:{key}";
        return WritePageAsync(context, State, Embed("document", subject, topic));
    }

    private static RenderFragment Embed(string component, string subject, string topic)
    {
        // Each visit has an instance of its own, so that two tabs can search for different things.
        var id = $"{ComponentDefinition.BuiltInPrefix}{component}:{Guid.NewGuid():N}";
        return builder =>
        {
            builder.OpenComponent<Live>(0);
            builder.AddComponentParameter(1, nameof(Live.Id), id);
            builder.AddComponentParameter(2, nameof(Live.Data), new { subject });
            builder.AddComponentParameter(3, "data-refresh", RefreshInterval);
            builder.AddComponentParameter(4, "data-follow", topic);
            builder.CloseComponent();
        };
    }

    private static async Task WritePageAsync(
        HttpContext context,
        MenuItem current,
        RenderFragment content,
        Markup above = default
    )
    {
        var navigation = Navigation(RoutePrefix.RootOf(context), current);
        var html = await ViewRenderer.RenderAsync(content, context.RequestServices);
        Markup body = $"""
            {navigation}
            <main><h1>{current.Title}</h1>{above}{Markup.Trusted(html)}</main>
            """;
        await Page.WriteDocumentAsync(context, current.Title, "console.css", body, isLive: true);
    }

    private static Markup Navigation(string root, MenuItem current)
    {
        Markup[] otherLinks =
        [
            Widgets.Link($"{root}{PagePaths.Dashboard}", Widgets.Text("Jobs in Hangfire")),
            Widgets.Link($"{root}{PagePaths.ApiReference}", Widgets.Text("API reference")),
            Widgets.Link($"{root}/_tandem/sign-out", Widgets.Text("Sign out")),
        ];
        return $"<nav><strong>Tandem</strong>{Menu.Select(MenuLink)}<hr>{otherLinks}</nav>";

        Markup MenuLink(MenuItem item)
        {
            var ariaCurrent = item == current ? "page" : "false";
            return $"""<a href="{root}{PagePaths.Console}{item.Path}" aria-current="{ariaCurrent}">{item.Title}</a>""";
        }
    }

    /// <summary>A page in the menu. A change on its stream topic, if it has one, makes it refresh at once.</summary>
    private sealed record MenuItem(string Path, string Title, string Component, string Topic = "");
}
