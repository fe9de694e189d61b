using Dapper;
using FluentMigrator;
using Tandem.Data;
using Tandem.Host;
using Tandem.Migrations;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem();

var app = builder.Build();
app.MapTandem();
app.MapPost("/customers", AddCustomerAsync).WithTandem();
app.MapPost("/old/customers", AddCustomerAsBeforeAsync).WithTandem();
app.MapGet("/customers/count", CountAsync).WithTandem();
return await app.RunTandemAsync(args);

// Release 1 writes the new column.
static async Task AddCustomerAsync(string email, UnitOfWork work)
{
    const string Sql = "INSERT INTO customers (email, domain) VALUES (@email, split_part(@email, '@', 2))";
    var connection = await work.GetConnectionAsync();
    await connection.ExecuteAsync(Sql, new { email });
}

// A stand-in for a server that still runs the old release, which does not know the column.
static async Task AddCustomerAsBeforeAsync(string email, UnitOfWork work)
{
    var connection = await work.GetConnectionAsync();
    await connection.ExecuteAsync("INSERT INTO customers (email) VALUES (@email)", new { email });
}

static async Task<IResult> CountAsync(UnitOfWork work)
{
    const string Sql = "SELECT count(*), count(domain) FROM customers";
    var connection = await work.GetConnectionAsync();
    var (customers, withDomain) = await connection.QuerySingleAsync<(long, long)>(Sql);
    return Results.Ok(new { customers, withDomain });
}

// The table that you already have.
[Migration(20260201090000)]
public class CreateCustomers : ForwardOnlyMigration
{
    public override void Up()
    {
        Execute.Sql("CREATE TABLE public.customers (id bigserial PRIMARY KEY, email text NOT NULL)");
        Execute.Sql("INSERT INTO customers (email) SELECT n || '@example.com' FROM generate_series(1, 5000) n");
    }
}

// Release 1: the column is nullable, so the old release can still insert rows.
[Migration(20260202090000)]
public class AddDomainToCustomers : ForwardOnlyMigration
{
    public override void Up() => Alter.Table("customers").AddColumn("domain").AsString().Nullable();
}

// Release 2: the tag holds this back until you ask for it. Each step commits by itself.
[Migration(20260203090000, TransactionBehavior.None)]
[FluentMigrator.Tags("release2")]
public class RequireCustomerDomain : ForwardOnlyMigration
{
    public override void Up()
    {
        var check = ConstraintName.Check("customers", "domain");
        Execute.Backfill("customers", set: "domain = split_part(email, '@', 2)", where: "domain IS NULL");
        Execute.AddCheckNotValid("customers", check, "domain IS NOT NULL");
        Execute.ValidateConstraint("customers", check);
    }
}
