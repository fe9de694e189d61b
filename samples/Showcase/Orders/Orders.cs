namespace Showcase;

/// <summary>Places orders. An order, its sales total, its event and its job commit together or not at all.</summary>
internal sealed class Orders(OrderRepository repository, IState state, IEvents events, IJobs jobs)
{
    /// <summary>Returns the order, and the id of the job that ships it.</summary>
    public async Task<(Order Order, long JobId)> PlaceAsync(
        string customer,
        IReadOnlyList<Item> items,
        ComponentRef? cart = null
    )
    {
        var order = new Order
        {
            Customer = customer,
            Total = items.Sum(item => Catalogue.Require(item.Sku).Price * item.Quantity),
        };
        order.Lines.AddRange(items.Select(item => new OrderLine { Sku = item.Sku, Quantity = item.Quantity }));

        await repository.AddAsync(order);
        await state.ApplyAsync("sales", StateAction.Increment, "total", order.Total);
        events.Publish(new OrderPlaced(order.Id, order.Total));
        var jobId = await jobs.EnqueueAsync(new ShipOrder(order.Id, cart));
        return (order, jobId);
    }
}
