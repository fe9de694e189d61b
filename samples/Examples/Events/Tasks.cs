using Tandem.Host;
using Tandem.Jobs;

// begin-snippet: events-filter
public class OrderReview
{
    [OnEvent("order:paid", When = nameof(IsLarge), Priority = 10)]
    public void Flag(OrderPaid paid) => Console.WriteLine($"Order {paid.OrderId} needs a review");

    public bool IsLarge(OrderPaid paid) => paid.Total >= 1000;
}

// end-snippet

// begin-snippet: events-durable
public class Receipts
{
    [OnEvent(Delivery = Delivery.Durable, Id = "send-receipt")]
    public void Send(OrderPaid paid) => Console.WriteLine($"Sending the receipt for order {paid.OrderId}");
}

// end-snippet

// begin-snippet: events-lambda
public class PaymentTrace(EventBus bus)
{
    // Dispose the result to remove the handler.
    public IDisposable Start() =>
        bus.On((OrderPaid paid) => Console.WriteLine(paid), new HandlerOptions { Delivery = Delivery.AfterCommit });
}

// end-snippet

// begin-snippet: events-middleware
public static class EventFilters
{
    // Register it with builder.AddTandem(EventFilters.Add).
    public static void Add(TandemBuilder tandem) =>
        tandem.AddEventMiddleware(context =>
        {
            if (context.Name.StartsWith("debug:", StringComparison.Ordinal))
            {
                context.Drop();
            }

            return Task.CompletedTask;
        });
}

// end-snippet

// begin-snippet: events-own-job
[Job("archive-event", OpenToRest = true)]
public record ArchiveEvent(LoggedEvent? Event = null);

public class ArchiveEventHandler : IJobHandler<ArchiveEvent>
{
    public Task HandleAsync(ArchiveEvent args, JobContext job, CancellationToken cancellationToken)
    {
        Console.WriteLine($"Archiving {args.Event?.Name}: {args.Event?.Data}");
        return Task.CompletedTask;
    }
}
// end-snippet
