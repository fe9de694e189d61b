using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Authorization;

namespace Showcase;

/// <summary>Each visitor's own cart, which becomes an order at checkout.</summary>
[Component("cart", View = typeof(CartView)), AllowAnonymous]
internal sealed class Cart(Orders orders) : Component<CartState>
{
    protected override CartState Initial => new([]);

    [Action]
    public CartState Add(string sku, [Range(1, 99)] int quantity = 1)
    {
        var product = Catalogue.Require(sku);
        Show(new Toast($"{product.Name} is in your cart.", ToastKind.Success, Corner.BottomLeft));

        var existing = State.Lines.Find(line => line.Sku == sku);
        if (existing is null)
        {
            return State with { Lines = State.Lines.Add(new Item(sku, quantity)) };
        }

        var increased = existing with { Quantity = existing.Quantity + quantity };
        return State with { Lines = State.Lines.Replace(existing, increased) };
    }

    [Action]
    public CartState Remove(string sku) => State with { Lines = State.Lines.RemoveAll(line => line.Sku == sku) };

    [Action]
    public void Review()
    {
        var text = $"The total is {Catalogue.Euros(State.Total)}.";
        Show(new Dialog("Place this order?", text, DialogKind.Confirm) { Action = "checkout", Ok = "Place order" });
    }

    [Action, Idempotent, RateLimit(5, "1m")]
    public async Task<ActionOutcome<CartState>> CheckoutAsync()
    {
        if (State.Lines.IsEmpty)
        {
            throw new TandemException(ErrorCodes.Conflict, "The cart is empty.");
        }

        var (order, jobId) = await orders.PlaceAsync(CallerId!, State.Lines, Self);
        var shipment = new Shipment(order.Id, $"{jobId}");
        return WithResult(Initial with { Shipment = shipment }, new { orderId = order.Id, jobId = shipment.JobId });
    }
}
