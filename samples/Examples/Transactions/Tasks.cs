using System.ComponentModel.DataAnnotations.Schema;
using System.Data;
using Dapper;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using Tandem.Data;
using Tandem.Host;
using Tandem.Jobs;

// begin-snippet: transactions-ef-core
[Job("repeat-order", OpenToRest = true)]
public record RepeatOrder(long OrderId);

public class RepeatOrderHandler(UnitOfWork work) : IJobHandler<RepeatOrder>
{
    public async Task HandleAsync(RepeatOrder args, JobContext job, CancellationToken cancellationToken)
    {
        var connection = await work.GetConnectionAsync(cancellationToken);
        var transaction = await work.GetTransactionAsync(cancellationToken);
        await using var shop = new ShopContext(new DbContextOptionsBuilder().UseNpgsql(connection).Options);
        await shop.Database.UseTransactionAsync(transaction, cancellationToken);

        var original = await shop.Orders.SingleAsync(order => order.Id == args.OrderId, cancellationToken);
        shop.Orders.Add(new Order { Total = original.Total });
        await shop.SaveChangesAsync(cancellationToken); // Sends the INSERT. It commits with the job's success.
    }
}

public class ShopContext(DbContextOptions options) : DbContext(options)
{
    public DbSet<Order> Orders => Set<Order>();
}

[Table("orders")]
public class Order
{
    [Column("id")]
    public long Id { get; set; }

    [Column("total")]
    public int Total { get; set; }
}

// end-snippet

// begin-snippet: transactions-savepoint
[Job("import-orders", OpenToRest = true)]
public record ImportOrders(int[] Totals);

public class ImportOrdersHandler(UnitOfWork work) : IJobHandler<ImportOrders>
{
    public async Task HandleAsync(ImportOrders args, JobContext job, CancellationToken cancellationToken)
    {
        foreach (var total in args.Totals)
        {
            try
            {
                await work.NestAsync(() => InsertAsync(total));
            }
            catch (PostgresException exception) when (exception.SqlState == PostgresErrorCodes.CheckViolation)
            {
                Console.WriteLine($"Skipped an order of {total}.");
            }
        }
    }

    private async Task InsertAsync(int total)
    {
        var connection = await work.GetConnectionAsync();
        await connection.ExecuteAsync("INSERT INTO orders (total) VALUES (@total)", new { total });
    }
}

// end-snippet

// begin-snippet: transactions-own-scope
public class SalesReset(IServiceScopeFactory scopes)
{
    public async Task ResetAsync()
    {
        await using var scope = scopes.CreateAsyncScope();
        var work = scope.ServiceProvider.GetRequiredService<UnitOfWork>();
        var state = scope.ServiceProvider.GetRequiredService<IState>();
        var events = scope.ServiceProvider.GetRequiredService<IEvents>();

        await state.SetAsync("sales", new { total = 0 });
        events.Publish("sales:reset");
        await work.CommitAsync();
    }
}

// end-snippet

// begin-snippet: transactions-isolation
public static class OrderLimit
{
    private static readonly TransactionOptions Serializable = new()
    {
        Isolation = IsolationLevel.Serializable,
        MaxAttempts = 10,
    };

    // On a route.
    public static void MapLimitedOrders(WebApplication app) =>
        app.MapPost("/limited-orders", AddOrderAsync).WithTandem().WithTransaction(Serializable);

    // In a scope of your own. RunAsync also commits.
    public static Task AddInOwnScopeAsync(UnitOfWork work) => work.RunAsync(() => AddOrderAsync(work), Serializable);

    // In a job handler, before anything else uses the unit of work.
    public static async Task AddInJobAsync(UnitOfWork work)
    {
        await work.BeginAsync(IsolationLevel.Serializable);
        await AddOrderAsync(work);
    }

    // At read committed, two callers could both count 99 orders, and both insert one.
    private static async Task AddOrderAsync(UnitOfWork work)
    {
        var connection = await work.GetConnectionAsync();
        await connection.ExecuteAsync("INSERT INTO orders (total) SELECT 25 WHERE (SELECT count(*) FROM orders) < 100");
    }
}
// end-snippet
