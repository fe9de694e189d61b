using Microsoft.AspNetCore.Authorization;
using Tandem.Host;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem();

var app = builder.Build();
app.MapTandem();
return await app.RunTandemAsync(args);

public record ArticleState(int Likes = 0, bool IsPublished = false);

[Component("article", Shared = true), AllowAnonymous]
public class Article : Component<ArticleState>
{
    [Action, RateLimit(2, "1h")]
    public ArticleState Like() => State with { Likes = State.Likes + 1 };

    [Action, RequirePermissions("articles:publish")]
    public ArticleState Publish() => State with { IsPublished = true };
}
