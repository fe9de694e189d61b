using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;

namespace Tandem.Host;

/// <summary>The <c>serve</c> command, which runs the node until it is stopped.</summary>
internal static class ServeCommand
{
    private const string DefaultUrl = "http://127.0.0.1:5080";

    private static readonly string[] AddressSettings = ["urls", "http_ports", "https_ports", "Kestrel:Endpoints"];

    public static async Task<int> RunAsync(WebApplication app, CancellationToken stopping)
    {
        var hasAddress = app.Urls.Count > 0 || AddressSettings.Any(key => app.Configuration.GetSection(key).Exists());
        if (!hasAddress)
        {
            app.Urls.Add(DefaultUrl);
        }

        await app.Services.GetRequiredService<TandemStartup>().StartingAsync(stopping);
        try
        {
            await app.StartAsync(stopping);
        }
        catch (Exception exception) when (IsListenFailure(exception))
        {
            await app.StopAsync(CancellationToken.None);
            throw new TandemException(ErrorCodes.CannotListen, exception.Message, exception);
        }

        Console.WriteLine(await BannerAsync(app));
        await app.WaitForShutdownAsync(stopping);
        return ExitCodes.Success;
    }

    private static bool IsListenFailure(Exception exception) =>
        exception is SocketException or IOException { InnerException: AddressInUseException };

    private static async Task<string> BannerAsync(WebApplication app)
    {
        var url = LocalUrlOf(app);
        var roles = app.Services.GetRequiredService<NodeRoles>();
        var adminKey = await LocateAdminKeyAsync(app.Services);
        var sampleRequest = roles.Api ? $"-X POST {url}/api/state/hello/actions/increment" : $"{url}/health";
        return $"""

            Tandem is running ({roles}).
              Address     {url}
              Console     {url}{PagePaths.Console}
              Dashboard   {url}{PagePaths.Dashboard}
              API docs    {url}/docs
              Admin key   {adminKey.Location}

            Try it:
              curl -H "Authorization: Bearer {adminKey.ShellExpression}" {sampleRequest}

            """;
    }

    // A wildcard address cannot be opened in a browser, so the loopback address is shown for it.
    private static string LocalUrlOf(WebApplication app)
    {
        var url = app.Urls.First();
        url = url.Replace("0.0.0.0", "127.0.0.1", StringComparison.Ordinal);
        url = url.Replace("[::]", "127.0.0.1", StringComparison.Ordinal);

        var pathBase = app.Services.GetRequiredService<TandemSettings>().Http.PathBase?.Trim('/');
        return string.IsNullOrEmpty(pathBase) ? url : $"{url}/{pathBase}";
    }

    /// <summary>Where the admin key is, and how a shell reads it. The key itself is never printed.</summary>
    private static async Task<(string Location, string ShellExpression)> LocateAdminKeyAsync(IServiceProvider services)
    {
        var keys = services.GetRequiredService<ApiKeys>();
        var hasValidFile = await HasValidKeyFileAsync(keys);
        if (services.GetRequiredService<AuthSettings>().AdminKey is not null)
        {
            return ("the setting Tandem:Auth:AdminKey", "$Tandem__Auth__AdminKey");
        }

        if (hasValidFile)
        {
            var escapedPath = keys.AdminKeyFile.Replace("'", @"'\''", StringComparison.Ordinal);
            return (keys.AdminKeyFile, $"$(cat '{escapedPath}')");
        }

        return ("not on this node; `keys create --name me --permission admin` makes one", "$KEY");
    }

    private static async Task<bool> HasValidKeyFileAsync(ApiKeys keys)
    {
        if (!File.Exists(keys.AdminKeyFile))
        {
            return false;
        }

        var key = await File.ReadAllTextAsync(keys.AdminKeyFile);
        return await keys.FindAsync(key.Trim()) is not null;
    }
}
