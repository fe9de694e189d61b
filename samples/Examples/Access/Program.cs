using Tandem.Host;
using Tandem.Jobs;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem();

var app = builder.Build();
app.MapTandem();
app.MapPost("/orders/{id}", PlaceOrderAsync).WithTandem("orders:write");
return await app.RunTandemAsync(args);

static async Task<IResult> PlaceOrderAsync(int id, IState state, HttpContext context)
{
    var order = new { id, placedBy = await context.GetCallerIdAsync() };
    await state.SetAsync($"order.{id}", order);
    return Results.Ok(order);
}
