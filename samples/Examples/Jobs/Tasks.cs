using Tandem.Host;
using Tandem.Jobs;

public static class Shipping
{
    // begin-snippet: jobs-delay
    public static void ShipAfterCancellationPeriod(IJobs jobs, int orderId)
    {
        var options = new JobOptions { Delay = TimeSpan.FromMinutes(30), UniqueKey = $"ship:{orderId}" };
        jobs.Enqueue(new ShipOrder(orderId), options);
    }

    // end-snippet

    // begin-snippet: jobs-after
    public static async Task ShipThenInvoiceAsync(IJobs jobs, int orderId)
    {
        var shipment = await jobs.EnqueueAsync(new ShipOrder(orderId));
        jobs.Enqueue(new WriteInvoices([orderId]), new JobOptions { After = [shipment] });
    }

    // end-snippet

    // begin-snippet: jobs-batch
    public static async Task<long> ShipAllThenInvoiceAsync(IJobs jobs, int[] orderIds)
    {
        var shipments = orderIds.Select(id => new ShipOrder(id));
        var batch = await jobs.EnqueueBatchAsync(shipments, then: new WriteInvoices(orderIds));
        return batch.Id;
    }

    // end-snippet

    // begin-snippet: jobs-order
    public static void ShipInCustomerOrder(IJobs jobs, int orderId, int customerId)
    {
        jobs.Enqueue(new ShipOrder(orderId), new JobOptions { ConcurrencyKey = $"customer:{customerId}" });
    }
    // end-snippet
}

// begin-snippet: jobs-progress
[Job("write-invoices", OpenToRest = true)]
public record WriteInvoices(int[] OrderIds);

public class WriteInvoicesHandler(IState state) : IJobHandler<WriteInvoices>
{
    public static RetryStrategy Retry => RetryStrategy.Jobs with { MaxAttempts = 5 };

    public async Task HandleAsync(WriteInvoices args, JobContext job, CancellationToken cancellationToken)
    {
        var written = 0;
        foreach (var orderId in args.OrderIds)
        {
            cancellationToken.ThrowIfCancellationRequested();
            await state.SetAsync($"invoice.{orderId}", new { status = "due" });
            written++;
            await job.ReportProgressAsync(100.0 * written / args.OrderIds.Length, $"Order {orderId}");
        }

        job.SetResult(new { written });
    }
}
// end-snippet
