using Tandem.Host;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem();

var app = builder.Build();
app.MapTandem();
app.MapPost("/invoices/{id}", CreateAsync).WithTandem();
app.MapPost("/invoices/{id}/pay", PayAsync).WithTandem();
return await app.RunTandemAsync(args);

static async Task<Invoice> CreateAsync(int id, Invoice invoice, IState state)
{
    // Version 0 means that the document must not exist yet.
    await state.SetAsync($"invoice.{id}", invoice, options: new() { IfVersion = 0 });
    return invoice;
}

static async Task<Invoice?> PayAsync(int id, IState state)
{
    // The function runs once, while the document is locked.
    var document = await state.UpdateAsync<Invoice>($"invoice.{id}", invoice =>
        (invoice ?? throw new BadHttpRequestException("No such invoice.", 404)) with
        {
            Paid = true,
        }
    );
    return document.Get<Invoice>();
}

public record Invoice(decimal Total, bool Paid);
