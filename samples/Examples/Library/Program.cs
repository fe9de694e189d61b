using System.ComponentModel.DataAnnotations;
using Tandem.Host;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem();

var app = builder.Build();
app.MapTandem();
app.MapPost("/orders", PlaceOrderAsync).WithTandem("orders:write");
return await app.RunTandemAsync(args);

static async Task<IResult> PlaceOrderAsync(Order order, IState state)
{
    await state.ApplyAsync("sold", StateAction.Increment, order.Product, order.Quantity);
    var sold = await state.GetAsync<int>("sold", order.Product);
    return Results.Ok(new { order.Product, sold });
}

public record Order([Required] string Product, [Range(1, 100)] int Quantity);
