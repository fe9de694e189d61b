using Tandem.Data;
using Tandem.Host;

// begin-snippet: library-permissions
public static class InvoiceRoutes
{
    public static void MapInvoices(this WebApplication app)
    {
        var invoices = app.MapGroup("/invoices").WithTandem("invoices:read");

        // Needs invoices:read.
        invoices.MapGet("/{id:int}", (int id, IState state) => state.FindAsync($"invoice.{id}"));

        // Needs invoices:read and invoices:write.
        invoices
            .MapDelete("/{id:int}", (int id, IState state) => state.DeleteAsync($"invoice.{id}"))
            .WithTandem("invoices:write");

        // Needs no credentials.
        app.MapGet("/prices", (IState state) => state.FindAsync("prices")).WithTandem().AllowAnonymous();
    }
}

// end-snippet

public static class OtherTasks
{
    // begin-snippet: library-caller
    public static void MapWhoAmI(WebApplication app)
    {
        app.MapGet("/me", async (HttpContext context) => new { id = await context.GetCallerIdAsync() }).WithTandem();
    }

    // end-snippet

    // begin-snippet: library-get-that-writes
    public static void MapVisitCounter(WebApplication app)
    {
        app.MapGet("/visits", (IState state) => state.ApplyAsync("visits", StateAction.Increment))
            .WithTandem()
            .WithTransaction(new TransactionOptions());
    }

    // end-snippet

    // begin-snippet: library-hide
    public static void MapCartReset(WebApplication app)
    {
        app.MapDelete("/internal/cart", (IState state) => state.DeleteAsync("cart"))
            .WithTandem("admin")
            .ExcludeFromDescription();
    }

    // end-snippet

    // begin-snippet: library-assembly
    public static void AddTandemWithBilling(WebApplicationBuilder builder)
    {
        // Name any type of the other project.
        builder.AddTandem(tandem => tandem.AddAssembly(typeof(InvoiceRoutes).Assembly));
    }
    // end-snippet
}
