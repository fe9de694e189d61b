using Hangfire;
using Tandem.Host;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(); // In place of AddHangfire and AddHangfireServer.

var app = builder.Build();
app.MapTandem(); // In place of UseHangfireDashboard.
app.MapPost("/invoices/{id}/send", SendInvoice);
app.MapPut("/reminders", ScheduleReminders);
return await app.RunTandemAsync(args);

static void SendInvoice(int id)
{
    var rendering = BackgroundJob.Enqueue(() => Invoices.Render(id));
    BackgroundJob.ContinueJobWith(rendering, () => Invoices.Send(id));
}

static void ScheduleReminders()
{
    RecurringJob.AddOrUpdate("reminders", () => Invoices.SendReminders(), Cron.Daily());
}

public static class Invoices
{
    public static void Render(int id) => Console.WriteLine($"Rendered invoice {id}");

    public static void Send(int id) => Console.WriteLine($"Sent invoice {id}");

    public static void SendReminders() => Console.WriteLine("Sent the reminders");
}
