using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using Tandem.Host;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(tandem => tandem.AddJsonConverter(new IPAddressConverter()));

var app = builder.Build();
app.MapTandem();
app.MapPost("/printers/{name}", AddPrinterAsync).WithTandem();
return await app.RunTandemAsync(args);

static async Task<string> AddPrinterAsync(string name, IState state)
{
    await state.SetAsync($"printer.{name}", new Printer(IPAddress.Parse("192.0.2.7"), ["A4", "A5"]));

    var printer = await state.GetAsync<Printer>($"printer.{name}");
    return $"{name} is at {printer?.Address}";
}

public record Printer(IPAddress Address, List<string> PaperSizes);

public class IPAddressConverter : JsonConverter<IPAddress>
{
    public override IPAddress Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options)
    {
        if (!IPAddress.TryParse(reader.GetString(), out var address))
        {
            throw new JsonException("Expected an IP address.");
        }

        return address;
    }

    public override void Write(Utf8JsonWriter writer, IPAddress value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}
