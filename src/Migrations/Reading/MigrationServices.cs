using Microsoft.Extensions.DependencyInjection;

namespace Tandem.Migrations;

/// <summary>
/// The services that a migration's constructor can ask for. The app's come first, because FluentMigrator's container
/// would answer a request for any options or logger with an empty one.
/// </summary>
internal sealed class MigrationServices(IServiceProvider fluentMigrator, IServiceProvider? app)
    : IServiceProvider,
        IServiceProviderIsService
{
    public object? GetService(Type serviceType)
    {
        if (serviceType == typeof(IServiceProviderIsService))
        {
            return this;
        }

        return app?.GetService(serviceType) ?? fluentMigrator.GetService(serviceType);
    }

    public bool IsService(Type serviceType) => Provides(app, serviceType) || Provides(fluentMigrator, serviceType);

    private static bool Provides(IServiceProvider? provider, Type serviceType) =>
        provider?.GetService<IServiceProviderIsService>()?.IsService(serviceType) == true;
}
