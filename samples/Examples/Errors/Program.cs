using Tandem.Data;
using Tandem.Host;

var outOfStock = new ErrorCode("SHOP001", "shop", "Out of stock")
{
    HttpStatus = 409,
    Severity = ErrorSeverity.Info, // The caller's problem, so it stays out of the error inbox.
};

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(tandem =>
{
    var words = new ErrorMessage(Message: "We have sold out of {sku}.", Help: "Choose another product.");
    tandem.AddErrorCode(outOfStock);
    tandem.AddErrorMessage(outOfStock, "en", words);
});

var app = builder.Build();
app.MapTandem();
app.MapPost("/reservations/{sku}", Reserve).WithTandem();
return await app.RunTandemAsync(args);

IResult Reserve(string sku)
{
    if (sku == "kettle")
    {
        throw new TandemException(outOfStock, $"The stock of {sku} is 0.").WithData("sku", sku);
    }

    return Results.NoContent();
}
