namespace Tandem.Tests;

public sealed class OpenApiTests
{
    [Fact]
    public async Task It_lists_only_routes_with_Tandem_and_each_with_the_names_that_it_takes()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Build = builder =>
                    builder.Services.ConfigureHttpJsonOptions(json =>
                        json.SerializerOptions.PropertyNamingPolicy = System.Text.Json.JsonNamingPolicy.SnakeCaseLower
                    ),
                Map = app =>
                {
                    app.MapGet("/internal/payroll", () => "secret");
                    app.MapPost("/vacancies", (OrdinaryApp.Vacancy vacancy) => vacancy).WithTandem();
                },
            }
        );

        var document = (await node.GetAsync("/openapi/v1.json")).Text;
        Assert.DoesNotContain("payroll", document);
        Assert.Contains("\"job_title\"", document);
        Assert.Contains("\"uniqueKey\"", document);
        Assert.DoesNotContain("unique_key", document);
    }

    [Fact]
    public async Task The_tutorial_runs_through_the_generated_client()
    {
        await using var warehouse = await TargetServer.StartAsync();
        await using var node = await Node.StartAsync();
        using var folder = new TempFolder();
        var source = Repository.PathOf("tests/Clients/typed/tutorial.ts");
        string[] bundle =
        [
            source,
            "--bundle",
            "--format=esm",
            "--log-level=error",
            $"--outfile={folder["tutorial.mjs"]}",
        ];
        await ExternalPrograms.RunAsync(Repository.PathOf("node_modules/.bin/esbuild"), bundle);

        var output = await ExternalPrograms.RunAsync(
            "node",
            [folder["tutorial.mjs"], node.Url, ApiClient.AdminKey, warehouse.Url]
        );

        Assert.Equal(
            """{"health":"healthy","nextVersion":2,"replayed":"true","refused":400,"jobs":1,"hasCounts":true,"polled":{"status":"healthy"}}""",
            output.Trim()
        );
    }

    [Fact]
    public async Task The_contract_check_finds_a_reply_or_a_request_that_breaks_the_document()
    {
        await using var node = await Node.StartAsync();
        var reply = await node.PostAsync("/api/jobs", new { kind = "noop" });
        string? Check(string sent, ApiResponse received) =>
            OpenApiContract.FindBreach(
                "POST",
                "/api/jobs",
                System.Text.Encoding.UTF8.GetBytes(sent),
                "application/json",
                received
            );

        Assert.Null(Check("""{"kind": "noop"}""", reply));
        Assert.Contains("request breaks", Check("""{"kind": 1}""", reply));
        Assert.Contains("reply breaks", Check("""{"kind": "noop"}""", reply with { Text = """{"id": 1}""" }));
        Assert.Contains("201 is not listed", Check("""{"kind": "noop"}""", reply with { Status = 201 }));
    }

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
