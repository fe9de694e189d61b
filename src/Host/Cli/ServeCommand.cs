using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;

namespace Tandem.Host;

internal static class ServeCommand
{
    private const string DefaultUrl = "http://127.0.0.1:5080";

    private static readonly string[] AddressSettings = ["urls", "http_ports", "https_ports", "Kestrel:Endpoints"];

    public static async Task<int> RunAsync(WebApplication app, CancellationToken stopping)
    {
        if (app.Urls.Count == 0 && !AddressSettings.Any(key => app.Configuration.GetSection(key).Exists()))
        {
            app.Urls.Add(DefaultUrl);
        }

        await app.Services.GetRequiredService<TandemStartup>().StartingAsync(stopping);
        try
        {
            await app.StartAsync(stopping);
        }
        catch (Exception exception)
            when (exception is SocketException or IOException { InnerException: AddressInUseException })
        {
            await app.StopAsync(CancellationToken.None);
            throw new TandemException(ErrorCodes.CannotListen, exception.Message, exception);
        }

        Console.WriteLine(await BannerAsync(app));
        await app.WaitForShutdownAsync(stopping);
        return 0;
    }

    private static async Task<string> BannerAsync(WebApplication app)
    {
        var url = app
            .Urls.First()
            .Replace("0.0.0.0", "127.0.0.1", StringComparison.Ordinal)
            .Replace("[::]", "127.0.0.1", StringComparison.Ordinal);
        url += app.Services.GetRequiredService<TandemSettings>().Http.PathBase?.Trim('/') is [_, ..] pathBase
            ? $"/{pathBase}"
            : "";
        var keys = app.Services.GetRequiredService<ApiKeys>();
        var roles = app.Services.GetRequiredService<NodeRoles>();
        var hasFile =
            File.Exists(keys.AdminKeyFile)
            && await keys.FindAsync((await File.ReadAllTextAsync(keys.AdminKeyFile)).Trim()) is not null;
        var (place, key) =
            app.Services.GetRequiredService<AuthSettings>().AdminKey is not null
                ? ("the setting Tandem:Auth:AdminKey", "$Tandem__Auth__AdminKey")
            : hasFile
                ? (keys.AdminKeyFile, $"$(cat '{keys.AdminKeyFile.Replace("'", @"'\''", StringComparison.Ordinal)}')")
            : ("not on this node; `keys create --name me --permission admin` makes one", "$KEY");
        return $"""

            Tandem is running ({roles}).
              Address     {url}
              Console     {url}{PagePaths.Console}
              Dashboard   {url}{PagePaths.Dashboard}
              API docs    {url}/docs
              Admin key   {place}

            Try it:
              curl -H "Authorization: Bearer {key}" {(
                roles.Api ? $"-X POST {url}/api/state/hello/actions/increment" : $"{url}/health"
            )}

            """;
    }
}
