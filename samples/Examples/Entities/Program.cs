using FluentMigrator;
using Tandem.Data;
using Tandem.Host;
using Tandem.Migrations;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem();

var app = builder.Build();
app.MapTandem();

var products = app.MapGroup("/products").WithTandem(); // Commits before it replies.
products.MapPost("/", CreateAsync);
products.MapPost("/{id}/price", ChangePriceAsync);
return await app.RunTandemAsync(args);

static async Task<Product> CreateAsync(string name, decimal price, EntitySession session)
{
    var product = new Product { Name = name, Price = price };
    await session.SaveAsync(product); // Inserts the row, and fills in Id.
    return product;
}

static async Task<IResult> ChangePriceAsync(long id, decimal price, EntitySession session)
{
    var product = await session.FindAsync<Product>(id);
    if (product is null)
    {
        return Results.NotFound();
    }

    product.Price = price; // The session writes this column before the commit.
    return Results.Ok(product);
}

public class Product
{
    public long Id { get; set; }
    public required string Name { get; set; }
    public decimal Price { get; set; }
}

[Migration(20260101090000)]
public class CreateProducts : ForwardOnlyMigration
{
    public override void Up()
    {
        Create.Table("products").WithId();
        Create.Column("name").OnTable("products").AsString();
        Create.Column("price").OnTable("products").AsDecimal(12, 2);
    }
}
