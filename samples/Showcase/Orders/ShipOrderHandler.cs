namespace Showcase;

/// <summary>Ships an order, and shows its parcel in the cart that it came from.</summary>
internal sealed class ShipOrderHandler(OrderRepository orders, IComponents components) : IJobHandler<ShipOrder>
{
    public static RetryStrategy Retry => RetryStrategy.Slow with { MaxAttempts = 5 };

    public async Task HandleAsync(ShipOrder args, JobContext job, CancellationToken cancellationToken)
    {
        var order = await orders.FindAsync(args.OrderId)
            ?? throw new TandemException(ErrorCodes.NotFound, "The order is gone.");

        await job.ReportProgressAsync(50, "Packing");
        order.Ship($"P-{job.Id}");
        if (args.Cart is { } cart)
        {
            await components.UpdateAsync<CartState>(cart, state => WithParcel(state, order));
        }

        job.SetResult(new { order.Parcel });
    }

    private static CartState WithParcel(CartState cart, Order order)
    {
        // The customer may have placed a newer order meanwhile, and the cart shows only that one.
        if (cart.Shipment is null || cart.Shipment.OrderId != order.Id)
        {
            return cart;
        }

        return cart with
        {
            Shipment = cart.Shipment with { Parcel = order.Parcel },
        };
    }
}
