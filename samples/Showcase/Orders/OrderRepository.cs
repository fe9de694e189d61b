namespace Showcase;

internal sealed class OrderRepository(EntitySession session)
{
    public Task<Order?> FindAsync(long id) => session.FindAsync<Order>(id);

    public Task<long> CountAsync(string customer) =>
        session.Query<Order>().Where(order => order.Customer == customer).CountAsync();

    public async Task AddAsync(Order order)
    {
        await session.SaveAsync(order);
        foreach (var line in order.Lines)
        {
            line.OrderId = order.Id;
            session.Add(line);
        }
    }

    public async Task<CursorPage<Order>> ListAsync(string customer, string? after)
    {
        var page = await session
            .Query<Order>()
            .Where(order => order.Customer == customer)
            .OrderBy(order => order.Id, descending: true)
            .PageAfterAsync(after, 20);
        await session.LoadManyAsync(page.Items, order => order.Lines, line => line.OrderId);
        return page;
    }
}
