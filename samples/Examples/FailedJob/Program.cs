using Tandem.Host;
using Tandem.Jobs;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem();

var app = builder.Build();
app.MapTandem();
return await app.RunTandemAsync(args);

[Job("write-invoice", OpenToRest = true)]
public record WriteInvoice(int OrderId, string Country, decimal Net);

public class WriteInvoiceHandler(IState state) : IJobHandler<WriteInvoice>
{
    // Two quick attempts, so that you need not wait. The default is 15, over two to three hours.
    public static RetryStrategy Retry => RetryStrategy.Fast with { MaxAttempts = 2 };

    public async Task HandleAsync(WriteInvoice args, JobContext job, CancellationToken cancellationToken)
    {
        var taxRate = await state.GetAsync<decimal?>($"tax-rate.{args.Country}");
        if (taxRate is null)
        {
            throw new InvalidOperationException($"There is no tax rate for {args.Country}.");
        }

        job.SetResult(new { gross = args.Net * (1 + taxRate) });
    }
}
