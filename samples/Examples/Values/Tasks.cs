using System.Text.Json.Serialization;
using Tandem.Jobs;

// begin-snippet: values-derived
[JsonDerivedType(typeof(CardPayment), "card")]
[JsonDerivedType(typeof(BankTransfer), "transfer")]
public abstract record Payment;

public record CardPayment(string LastDigits) : Payment;

public record BankTransfer(string Iban) : Payment;

[Job("refund", OpenToRest = true)]
public record Refund(Payment Payment);

public class RefundHandler : IJobHandler<Refund>
{
    public Task HandleAsync(Refund args, JobContext job, CancellationToken cancellationToken)
    {
        Console.WriteLine($"Refunding {args.Payment}");
        return Task.CompletedTask;
    }
}

// end-snippet

// begin-snippet: values-ignore
public class Category
{
    public required string Name { get; init; }
    public List<Category> Children { get; } = [];

    [JsonIgnore]
    public Category? Parent { get; set; }
}

// end-snippet

// begin-snippet: values-private-setter
[Job("send-quote", OpenToRest = true)]
public class SendQuote
{
    public required string Customer { get; init; }
    public int Discount { get; private set; }

    public void GrantDiscount(int percent) => Discount = percent;
}

// end-snippet

public class SendQuoteHandler : IJobHandler<SendQuote>
{
    public Task HandleAsync(SendQuote args, JobContext job, CancellationToken cancellationToken)
    {
        Console.WriteLine($"Quoting {args.Customer} with {args.Discount}% off");
        return Task.CompletedTask;
    }
}
