using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.FileProviders;
using Showcase;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem();
builder.Services.AddScoped<Orders>().AddScoped<OrderRepository>().AddRazorComponents();

var app = builder.Build();
app.MapTandem();
app.MapPost("/orders", OrderRoutes.PlaceAsync).WithTandem("orders:write");
app.MapGet("/orders", OrderRoutes.ListAsync).WithTandem();

app.MapPoll("my-orders", (OrderRepository orders, string user) => orders.CountAsync(user)).Every("1s");
app.MapGet("/my-orders", async (IPolls polls) => Results.Redirect((await polls.BindToUserAsync("my-orders")).Url))
    .WithTandem();

app.MapGet("/", () => new RazorComponentResult<Shop> { PreventStreamingRendering = true })
    .WithTandem()
    .AllowAnonymous();
app.MapGet("/photos/{id:guid}", Reviews.GetPhotoAsync);

var staticFiles = new PhysicalFileProvider(Path.Combine(AppContext.BaseDirectory, "wwwroot"));
app.UseStaticFiles(new StaticFileOptions { FileProvider = staticFiles });

return await app.RunTandemAsync(args);
