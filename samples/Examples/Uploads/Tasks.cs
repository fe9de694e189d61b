using Tandem.Host;

// begin-snippet: uploads-read
public record ImportState(int Lines = 0);

[Component("import"), Uploads(Types = ["text/plain"])]
public class Import : Component<ImportState>
{
    [Action]
    public async Task<ImportState> CountAsync(Upload file)
    {
        using var reader = new StreamReader(file.OpenRead());
        var lines = 0;
        while (await reader.ReadLineAsync() is not null)
        {
            lines++;
        }

        await file.DeleteAsync();
        return new ImportState(lines);
    }
}

// end-snippet

// begin-snippet: uploads-scanner
public class VirusScanner(HttpClient http) : IUploadScanner
{
    public static void Register(IServiceCollection services, Uri scanService) =>
        services.AddHttpClient<IUploadScanner, VirusScanner>(client => client.BaseAddress = scanService);

    public async Task<bool> IsCleanAsync(Upload upload, CancellationToken cancellationToken)
    {
        using var content = new StreamContent(upload.OpenRead());
        using var response = await http.PostAsync("/scan", content, cancellationToken);
        response.EnsureSuccessStatusCode();
        return await response.Content.ReadAsStringAsync(cancellationToken) == "clean";
    }
}
// end-snippet
