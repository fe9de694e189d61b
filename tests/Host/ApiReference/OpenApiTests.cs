namespace Tandem.Tests;

public sealed class OpenApiTests
{
    [Fact]
    public async Task The_OpenAPI_document_is_the_one_on_record()
    {
        await using var node = await Node.StartAsync();
        var document = (await node.GetAsync("/openapi/v1.json")).Json.AsObject();
        Assert.True(document.Remove("servers") && document.Remove("info"));
        var path = Repository.PathOf("tests/Host/ApiReference/openapi");
        var text = document.ToJsonString(new() { WriteIndented = true, NewLine = "\n" }) + "\n";
        if (await File.ReadAllTextAsync($"{path}.json") != text)
        {
            await File.WriteAllTextAsync($"{path}.received.json", text);
            Assert.Fail(
                "The API has changed. If the change only adds to it, rename tests/Host/ApiReference/openapi.received.json to openapi.json."
            );
        }
    }
}
