using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Authorization;

namespace Showcase;

[Component("cart", View = typeof(CartView)), AllowAnonymous]
internal sealed class Cart(Orders orders) : Component<CartState>
{
    protected override CartState Initial => new([]);

    [Action]
    public CartState Add(string sku, [Range(1, 99)] int quantity = 1)
    {
        var product = Catalogue.Require(sku);
        var line = State.Lines.Find(known => known.Sku == sku);
        Show(new Toast($"{product.Name} is in your cart.", ToastKind.Success, Corner.BottomLeft));
        return State with
        {
            Lines = line is null
                ? State.Lines.Add(new(sku, quantity))
                : State.Lines.Replace(line, line with { Quantity = line.Quantity + quantity }),
        };
    }

    [Action]
    public CartState Remove(string sku) => State with { Lines = State.Lines.RemoveAll(line => line.Sku == sku) };

    [Action]
    public void Review() =>
        Show(
            new Dialog("Place this order?", $"The total is {Catalogue.Euros(State.Total)}.", DialogKind.Confirm)
            {
                Action = "checkout",
                Ok = "Place order",
            }
        );

    [Action, Idempotent, RateLimit(5, "1m")]
    public async Task<ActionOutcome<CartState>> CheckoutAsync()
    {
        var (order, jobId) = State.Lines.IsEmpty
            ? throw new TandemException(ErrorCodes.Conflict, "The cart is empty.")
            : await orders.PlaceAsync(CallerId!, State.Lines, Self);
        return WithResult(
            Initial with
            {
                Shipment = new(order.Id, $"{jobId}"),
            },
            new { orderId = order.Id, jobId = $"{jobId}" }
        );
    }
}
