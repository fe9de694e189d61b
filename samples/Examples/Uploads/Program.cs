using Tandem.Host;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem();

var app = builder.Build();
app.MapTandem();
app.MapGet("/receipts/{id:guid}", DownloadAsync).WithTandem("receipts:read");
return await app.RunTandemAsync(args);

static async Task<IResult> DownloadAsync(Guid id, IComponents components)
{
    var file = await components.FindUploadAsync(id);
    return file is null ? Results.NotFound() : Results.Stream(file.OpenRead(), file.ContentType, file.FileName);
}

public record ExpenseState(Guid? ReceiptId = null, string? FileName = null);

[Component("expense"), Uploads(MaxBytes = 4 * 1024 * 1024, Types = ["image/*", "text/plain"])]
public class Expense : Component<ExpenseState>
{
    [Action]
    public async Task<ExpenseState> AttachAsync(Upload receipt)
    {
        await receipt.KeepAsync(TimeSpan.FromDays(365)); // Otherwise it is deleted after a day.
        return new ExpenseState(receipt.Id, receipt.FileName);
    }
}
