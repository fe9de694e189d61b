using System.ComponentModel.DataAnnotations;
using Tandem.Host;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(); // Finds the components in this assembly, and checks them at start.

var app = builder.Build();
app.MapTandem();
return await app.RunTandemAsync(args);

public record CartState(int Items = 0, [Bindable, MaxLength(200)] string Note = "");

[Component("cart")]
public class Cart : Component<CartState>
{
    [Action]
    public CartState Add([Range(1, 99)] int quantity = 1) => State with { Items = State.Items + quantity };
}
