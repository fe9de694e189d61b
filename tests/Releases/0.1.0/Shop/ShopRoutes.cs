using Hangfire;

namespace Shop;

internal static class ShopRoutes
{
    private static readonly object QuoteArguments = new { size = Size.ExtraLarge, window = TimeSpan.FromMinutes(90) };

    public static void MapShop(this WebApplication app)
    {
        var shop = app.MapGroup("/shop").WithTandem();
        shop.MapPost("/ship", ShipAsync);
        shop.MapPost("/place", (IEvents events) => events.Publish(new OrderPlaced(Order.Sample)));
        shop.MapPut("/orders/{key}", (string key, IState state) => state.SetAsync(key, Order.Sample));
        shop.MapGet("/orders/{key}", ReadOrderAsync);
        shop.MapPut("/subscription", SubscribeAsync);
        shop.MapPost("/quotes/shared", (IPolls polls) => polls.BindSharedAsync("quote", QuoteArguments));
        shop.MapPost("/quotes/mine", (IPolls polls) => polls.BindToUserAsync("quote", QuoteArguments));
        shop.MapPost("/plain", EnqueuePlainJobs);
        shop.MapGet("/tills/{name}/history", ReadTillHistoryAsync);
        shop.MapPost("/sell-out", SellOut);
        shop.MapPost("/supplier", () => "reached").WithBoundary("supplier");
        shop.MapPost("/tour", (Tour tour) => tour.RunAsync()).WithTransaction(new TransactionOptions());
    }

    private static async Task<object> ShipAsync(IJobs jobs, string? queue, int? minutes)
    {
        var options = new JobOptions
        {
            Queue = queue,
            Delay = minutes is null ? null : TimeSpan.FromMinutes(minutes.Value),
            Timeout = TimeSpan.FromSeconds(90),
            Retry = new RetryStrategy { MaxAttempts = 1 },
        };
        var id = await jobs.EnqueueAsync(new Ship(Order.Sample), options);
        return new { id = $"{id}" };
    }

    private static async Task<string> ReadOrderAsync(string key, IState state)
    {
        var order = await state.GetAsync<Order>(key);
        return order!.RequireWhole();
    }

    private static Task SubscribeAsync(ISubscriptions subscriptions)
    {
        var options = new JobOptions { Queue = "subscribed" };
        return subscriptions.SaveAsync("typed", "invoice:*", new Ship(Order.Sample), options: options);
    }

    private static string[] EnqueuePlainJobs(IBackgroundJobClient client)
    {
        var queued = client.Enqueue(() => Handlers.Add(1, 2));
        var scheduled = client.Schedule(() => Handlers.Add(3, 4), TimeSpan.FromSeconds(1));
        var continuation = client.ContinueJobWith(queued, () => Handlers.Add(5, 6));
        return [queued, scheduled, continuation];
    }

    private static async Task<IEnumerable<int>> ReadTillHistoryAsync(string name, IComponents components)
    {
        var history = await components.HistoryAsync<TillState>(new ComponentRef($"till:{name}"));
        return history.Select(till => till.Count);
    }

    private static void SellOut()
    {
        throw new TandemException(Program.OutOfStock, "No tea is left in warehouse 7.")
            .WithOperation("reserve", "inventory")
            .WithData("sku", "tea");
    }
}
