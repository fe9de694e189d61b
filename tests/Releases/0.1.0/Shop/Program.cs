using Microsoft.AspNetCore.Authentication.Cookies;

namespace Shop;

/// <summary>An app as a user of the release would write it. It stores a value in every place that takes one.</summary>
internal static class Program
{
    public static readonly ErrorCode OutOfStock = new("SHOP001", "shop", "Out of stock") { HttpStatus = 409 };

    public static WebApplication Build(string[] args)
    {
        var builder = WebApplication.CreateBuilder(args);
        builder.AddTandem(Configure);
        builder.Services.AddSingleton<IUploadScanner, Scanner>();
        builder.Services.AddScoped<Tour>();

        // A cookie holds its own expiry, and the recorded session must open for years.
        builder.Services.PostConfigureAll<CookieAuthenticationOptions>(
            cookie => cookie.ExpireTimeSpan = TimeSpan.FromDays(36_500));

        var app = builder.Build();
        app.MapTandem();
        app.MapShop();
        app.MapPoll("quote", Quote).Every("1h");
        app.MapSqlPoll("answer", "SELECT 42 AS n", "0.n").Every(TimeSpan.FromHours(1));
        return app;
    }

    private static async Task<int> Main(string[] args)
    {
        if (args is ["list-commands"])
        {
            await CommandList.PrintAsync([]);
            return 0;
        }

        return await Build(args).RunTandemAsync(args);
    }

    private static string Quote(Size size, TimeSpan window, string user = "anyone") => $"{size} {window} for {user}";

    private static void Configure(TandemBuilder tandem)
    {
        var hourly = new Schedule { Every = TimeSpan.FromHours(1) };
        tandem.AddSchedule("declared", hourly, new Ship(Order.Sample));
        tandem.AddStateRule("tour.*", new StateRule { Schema = { ["count"] = [new Rule("min", 0)] }, History = 10 });
        tandem.AddStateMiddleware("locked.*", Veto);
        tandem.AddEventMiddleware(DropNoise);
        tandem.AddValidationRule("even", rule => (int?)rule.Value % 2 == 0, "This must be even.");
        tandem.AddErrorCode(OutOfStock);
        tandem.AddErrorMessage(OutOfStock, "en", new ErrorMessage(Title: "Sold out"));
        tandem.AddErrorFilter(error => error.Type != "Noise");
        tandem.AddFixSuggestion(OutOfStock.Id, "Restock it.");
        tandem.AddBoundary("supplier", new BoundaryOptions { Circuit = new CircuitOptions() });
        tandem.GrantPermissions(_ => ["polls:read"]);
    }

    private static Task Veto(StateChange change)
    {
        change.Veto("It is locked.");
        return Task.CompletedTask;
    }

    private static Task DropNoise(EventContext context)
    {
        if (context.Name == "noise")
        {
            context.Drop();
        }

        return Task.CompletedTask;
    }
}
