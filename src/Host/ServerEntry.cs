using Microsoft.Extensions.Configuration.Json;

namespace Tandem.Host;

// Not named Program, which would clash with that of an app that references this assembly.
internal static class ServerEntry
{
    private static async Task<int> Main(string[] args)
    {
        WebApplicationBuilder builder;
        try
        {
            // Watching for changed settings would watch every file of the private cluster too.
            builder = WebApplication.CreateBuilder([
                "--hostBuilder:reloadConfigOnChange=false",
                .. SettingArguments.Split(args).Settings,
            ]);
        }
        catch (InvalidDataException exception)
        {
            Terminal.WriteFailure(
                ErrorCodes.InvalidSettings,
                $"{exception.Message} {exception.GetBaseException().Message}"
            );
            return 1;
        }

        // The defaults, for a server that runs in a folder without an appsettings.json.
        builder.Configuration.Sources.Insert(
            0,
            new JsonConfigurationSource
            {
                FileProvider = new Microsoft.Extensions.FileProviders.EmbeddedFileProvider(
                    typeof(ServerEntry).Assembly,
                    baseNamespace: ""
                ),
                Path = "appsettings.json",
            }
        );
        // A person at a terminal gets plain lines.
        if (
            builder.Environment.IsProduction()
            && Console.IsOutputRedirected
            && builder.Configuration["Logging:Console:FormatterName"] is null
        )
        {
            builder.Logging.AddJsonConsole(json =>
                (json.IncludeScopes, json.UseUtcTimestamp, json.TimestampFormat) = (true, true, "O")
            );
        }

        builder.AddTandem();

        var app = builder.Build();
        app.MapTandem();
        app.MapGet("/", (HttpRequest request) => Results.Redirect($"{request.PathBase}/docs")).ExcludeFromDescription();
        UnknownRoutes.Map(app, "/{**path}");
        return await app.RunTandemAsync(args);
    }
}
