namespace Showcase;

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
            await components.UpdateAsync<CartState>(cart, state =>
                state.Shipment?.OrderId == order.Id
                    ? state with
                    {
                        Shipment = state.Shipment with { Parcel = order.Parcel },
                    }
                    : state
            );
        }

        job.SetResult(new { order.Parcel });
    }
}
