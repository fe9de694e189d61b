using Dapper;
using FluentMigrator;
using Tandem.Data;
using Tandem.Host;
using Tandem.Jobs;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem();

var app = builder.Build();
app.MapTandem();
app.MapPost("/orders", PlaceOrderAsync).WithTandem();
app.MapGet("/orders", ListOrdersAsync).WithTandem();
return await app.RunTandemAsync(args);

static async Task<IResult> PlaceOrderAsync(int total, UnitOfWork work, IState state, IEvents events)
{
    var connection = await work.GetConnectionAsync();
    await connection.ExecuteAsync("INSERT INTO orders (total) VALUES (@total)", new { total });
    await state.ApplyAsync("sales", StateAction.Increment, "total", total);
    events.Publish("order:placed", new { total });

    if (total > 1000)
    {
        // A status of 400 or more undoes all three writes.
        return Results.UnprocessableEntity(new { error = "over the credit limit" });
    }

    return Results.Ok(new { total });
}

static async Task<IEnumerable<int>> ListOrdersAsync(UnitOfWork work)
{
    var connection = await work.GetConnectionAsync();
    return await connection.QueryAsync<int>("SELECT total FROM orders ORDER BY id");
}

[Migration(20260101090000)]
public class CreateOrders : ForwardOnlyMigration
{
    public override void Up() =>
        Execute.Sql("CREATE TABLE orders (id bigserial PRIMARY KEY, total int CHECK (total > 0))");
}
