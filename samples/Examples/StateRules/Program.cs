using Tandem.Host;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(tandem =>
{
    tandem.AddStateRule(
        "cart.*",
        new StateRule
        {
            Initial = new { lines = Array.Empty<object>() },
            Schema = { ["lines.*.price"] = ["required", new Rule("min", 0)] },
            Derived = { ["total"] = new Derivation((decimal[] prices) => prices.Sum(), "lines.*.price") },
            ReadOnly = ["edits"],
            Ttl = TimeSpan.FromDays(30),
        }
    );
    tandem.AddStateMiddleware("cart.*", CartMiddleware.CheckAsync);
});

var app = builder.Build();
app.MapTandem();
return await app.RunTandemAsync(args);
