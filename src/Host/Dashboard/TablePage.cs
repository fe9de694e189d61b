using Hangfire.Dashboard;
using Hangfire.Dashboard.Pages;

namespace Tandem.Host;

/// <summary>A page of Hangfire's dashboard that lists one of Tandem's own tables.</summary>
internal abstract class TablePage(string title, string path, string whenEmpty, params string[] headings) : RazorPage
{
    protected Database Database => Context.GetHttpContext().RequestServices.GetRequiredService<Database>();

    public static void Register(Func<TablePage> create)
    {
        var (name, route) = create().Place;
        DashboardRoutes.Routes.AddRazorPage(route, _ => create());
        NavigationMenu.Items.Add(page => new(name, page.Url.To(route)) { Active = page.RequestPath == route });
    }

    private (string Title, string Path) Place => (title, path);

    public sealed override void Execute()
    {
        Layout = new LayoutPage(title);
        var page = ReadAsync(new(Cursor: Host.Query.Text(Query("after")))).GetAwaiter().GetResult();
        var rows = page.Items;
        var next = page.Next;
        Markup content =
            rows.Count == 0
                ? Markup.Of($"""<div class="alert alert-info">{whenEmpty}</div>""")
                : $"""
                    <div class="table-responsive"><table class="table">
                    <thead><tr>{headings.Select(heading => Markup.Of($"<th>{heading}</th>"))}</tr></thead>
                    <tbody>{rows.Select(cells =>
                        Markup.Of($"<tr>{cells.Select(cell => Markup.Of($"<td>{cell}</td>"))}</tr>")
                    )}</tbody>
                    </table></div>
                    {(
                        next is null
                            ? (Markup?)null
                            : Markup.Of($"""<a class="btn btn-default" href="{Url.To(path)}?after={next}">Next</a>""")
                    )}
                    """;
        WriteLiteral(
            Markup
                .Of(
                    $"""<div class="row"><div class="col-md-12"><h1 id="page-title" class="page-header">{title}</h1>{content}</div></div>"""
                )
                .ToString()
        );
    }

    protected abstract Task<Page<Markup[]>> ReadAsync(PageRequest page);

    protected static Markup Label(string kind, string text) => $"""<span class="label label-{kind}">{text}</span>""";

    // The dashboard's script turns this into "in 5 minutes".
    protected static Markup Moment(DateTime? instant) =>
        instant is { } at
            ? Markup.Of(
                $"""<span data-moment="{Numbers.Text(new DateTimeOffset(at).ToUnixTimeSeconds())}">{at.ToString("u")}</span>"""
            )
            : Markup.Of($"<em>never</em>");
}
