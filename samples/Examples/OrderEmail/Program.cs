using System.Net.Mail;
using Tandem.Host;
using Tandem.Jobs;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem();

var app = builder.Build();
app.MapTandem();
app.MapPost("/orders/{id}", PlaceOrderAsync).WithTandem();
return await app.RunTandemAsync(args);

static async Task<IResult> PlaceOrderAsync(int id, Order order, IState state, IJobs jobs)
{
    await state.SetAsync($"order.{id}", order);
    jobs.Enqueue(new SendConfirmation(id, order.Email));

    // A late failure. Any status from 400 up rolls back both the order and the job.
    if (order.Total > 1000)
    {
        return Results.Conflict(new { error = "Over the credit limit" });
    }

    return Results.Ok(new { placed = id });
}

public record Order(string Email, decimal Total);

[Job("send-confirmation", Timeout = "30s")]
public record SendConfirmation(int OrderId, string Email);

public class SendConfirmationHandler : IJobHandler<SendConfirmation>
{
    public async Task HandleAsync(SendConfirmation args, JobContext job, CancellationToken cancellationToken)
    {
        using var message = new MailMessage("shop@example.com", args.Email);
        message.Subject = $"Order {args.OrderId} is confirmed";
        message.Body = "Thank you for your order.";
        message.Headers["Message-ID"] = $"<job-{job.Id}@example.com>"; // The same for every attempt.

        // Writes each email to a file. To use a mail server, set Host and Port instead.
        using var smtp = new SmtpClient();
        smtp.DeliveryMethod = SmtpDeliveryMethod.SpecifiedPickupDirectory;
        smtp.PickupDirectoryLocation = Directory.CreateDirectory(".data/mail").FullName;
        await smtp.SendMailAsync(message, cancellationToken);
    }
}
