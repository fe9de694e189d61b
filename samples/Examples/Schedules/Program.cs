using Tandem.Host;
using Tandem.Jobs;

var nightly = new Schedule { Cron = "30 2 * * *", TimeZone = "Europe/Berlin" };

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(tandem => tandem.AddSchedule("sales-report", nightly, new BuildReport("sales")));

var app = builder.Build();
app.MapTandem();
return await app.RunTandemAsync(args);

[Job("build-report")]
public record BuildReport(string Name);

public class BuildReportHandler : IJobHandler<BuildReport>
{
    public Task HandleAsync(BuildReport args, JobContext job, CancellationToken cancellationToken)
    {
        Console.WriteLine($"Building the {args.Name} report");
        return Task.CompletedTask;
    }
}
