using Microsoft.Extensions.Configuration.Json;
using Microsoft.Extensions.FileProviders;

namespace Tandem.Host;

/// <summary>
/// The standalone server's entry point. It is not named Program, which would clash with that of an app that references
/// this assembly.
/// </summary>
internal static class ServerEntry
{
    private static async Task<int> Main(string[] args)
    {
        WebApplicationBuilder builder;
        try
        {
            // Watching for changed settings would watch every file of the private cluster too.
            var settings = SettingArguments.Split(args).Settings;
            builder = WebApplication.CreateBuilder(["--hostBuilder:reloadConfigOnChange=false", .. settings]);
        }
        catch (InvalidDataException exception)
        {
            // A settings file could not be parsed.
            var message = $"{exception.Message} {exception.GetBaseException().Message}";
            Terminal.WriteFailure(ErrorCodes.InvalidSettings, message);
            return ExitCodes.Failed;
        }

        AddDefaultSettings(builder);
        ChooseLogFormat(builder);
        builder.AddTandem();

        var app = builder.Build();
        app.MapTandem();
        app.MapGet("/", (HttpRequest request) => Results.Redirect($"{request.PathBase}/docs")).ExcludeFromDescription();
        UnknownRoutes.Map(app, "/{**path}");
        return await app.RunTandemAsync(args);
    }

    // For a server that runs in a folder without an appsettings.json. Every other source overrides the first one.
    private static void AddDefaultSettings(WebApplicationBuilder builder)
    {
        var defaults = new JsonConfigurationSource
        {
            FileProvider = new EmbeddedFileProvider(typeof(ServerEntry).Assembly, baseNamespace: ""),
            Path = "appsettings.json",
        };
        builder.Configuration.Sources.Insert(0, defaults);
    }

    // A log collector gets JSON, and a person at a terminal gets plain lines.
    private static void ChooseLogFormat(WebApplicationBuilder builder)
    {
        var isConfigured = builder.Configuration["Logging:Console:FormatterName"] is not null;
        if (isConfigured || !builder.Environment.IsProduction() || !Console.IsOutputRedirected)
        {
            return;
        }

        builder.Logging.AddJsonConsole(options =>
        {
            options.IncludeScopes = true;
            options.UseUtcTimestamp = true;
            options.TimestampFormat = "O";
        });
    }
}
