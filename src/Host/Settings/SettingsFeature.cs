namespace Tandem.Host;

internal static class SettingsFeature
{
    // Read on first use rather than here, so that a mistake is reported by the command runner and not as a stack trace.
    public static IServiceCollection AddSettings(this IServiceCollection services)
    {
        services.AddSingleton(provider =>
            SettingsReader.Read(SecretFiles.Resolve(provider.GetRequiredService<IConfiguration>(), "Tandem"))
        );
        services.AddSingleton(provider => new DataFolder(
            Path.GetFullPath(
                provider.GetRequiredService<TandemSettings>().DataDirectory,
                provider.GetRequiredService<IHostEnvironment>().ContentRootPath
            )
        ));
        return services
            .AddPart(settings => new NodeRoles(settings.Roles.Contains(Role.Api), settings.Roles.Contains(Role.Worker)))
            .AddPart(settings => settings.Http)
            .AddPart(settings => settings.Migrations)
            .AddPart(settings => settings.Auth)
            .AddPart(settings => settings.Outbound)
            .AddPart(settings => settings.Jobs)
            .AddPart(settings => settings.Events)
            .AddPart(settings => settings.Errors)
            .AddPart<IReadOnlyDictionary<string, BoundarySettings>>(settings => settings.Boundaries)
            .AddPart<IReadOnlyDictionary<string, ScheduleDefinition>>(settings => settings.Schedules)
            .AddPart<IReadOnlyDictionary<string, PollDefinition>>(settings => settings.Polls)
            .AddPart(settings => settings.Polling)
            .AddPart(settings => settings.Limits);
    }

    private static IServiceCollection AddPart<T>(this IServiceCollection services, Func<TandemSettings, T> part)
        where T : class => services.AddSingleton(provider => part(provider.GetRequiredService<TandemSettings>()));
}
