namespace Showcase;

internal static class OrderRoutes
{
    public static async Task<IResult> PlaceAsync(Item item, Orders orders, HttpContext context)
    {
        var customer = await context.GetCallerIdAsync();
        var (order, jobId) = await orders.PlaceAsync(customer!, [item]);
        return Results.Accepted($"/api/jobs/{jobId}", new { order.Id, order.Total });
    }

    public static async Task<CursorPage<Order>> ListAsync(string? after, OrderRepository orders, HttpContext context)
    {
        var customer = await context.GetCallerIdAsync();
        return await orders.ListAsync(customer!, after);
    }
}
