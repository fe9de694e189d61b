using Dapper;
using FluentMigrator;
using Tandem.Data;
using Tandem.Host;
using Tandem.Jobs;

var nightly = new Schedule { Cron = "30 2 * * *", TimeZone = "Europe/Berlin" };

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(tandem => tandem.AddSchedule("sales-report", nightly, new WriteSalesReport()));

var app = builder.Build();
app.MapTandem();
return await app.RunTandemAsync(args);

[Job("write-sales-report", Timeout = "10m")]
public record WriteSalesReport;

public class WriteSalesReportHandler(UnitOfWork work, IState state) : IJobHandler<WriteSalesReport>
{
    public async Task HandleAsync(WriteSalesReport args, JobContext job, CancellationToken cancellationToken)
    {
        const string Sql = "UPDATE sales SET report_id = @Id WHERE report_id IS NULL RETURNING amount";
        var connection = await work.GetConnectionAsync(cancellationToken);
        var command = new CommandDefinition(Sql, new { job.Id }, cancellationToken: cancellationToken);
        var amounts = (await connection.QueryAsync<decimal>(command)).ToList();

        await state.SetAsync($"report.{job.Id}", new { sales = amounts.Count, total = amounts.Sum() });
    }
}

// Three sales to report on.
[Migration(20260101090000)]
public class CreateSales : ForwardOnlyMigration
{
    public override void Up()
    {
        Execute.Sql("CREATE TABLE public.sales (id bigserial PRIMARY KEY, amount numeric NOT NULL, report_id bigint)");
        Execute.Sql("INSERT INTO sales (amount) VALUES (20), (35), (45)");
    }
}
