using FluentMigrator.Runner;
using FluentMigrator.Runner.Initialization;
using FluentMigrator.Validation;
using Microsoft.Extensions.DependencyInjection;

namespace Tandem.Migrations;

/// <summary>The parts of FluentMigrator's runner that the app has replaced with its own. Tandem's runner has none of them.</summary>
internal sealed record ReplacedRunnerParts(List<string> Names)
{
    private static readonly Type[] Parts =
    [
        typeof(IMigrationRunner),
        typeof(IVersionLoader),
        typeof(IMigrationInformationLoader),
        typeof(IFilteringMigrationSource),
        typeof(IMaintenanceLoader),
        typeof(IProfileLoader),
        typeof(IProfileSource),
        typeof(IMigrationScopeManager),
        typeof(IMigrationExpressionValidator),
    ];

    /// <summary>It looks at the registrations, since some of these parts write to the database when they are created.</summary>
    public static ReplacedRunnerParts FindIn(IServiceCollection services)
    {
        var replaced = services.Where(service =>
            !service.IsKeyedService && Parts.Contains(service.ServiceType) && IsAppsOwn(service)
        );
        return new ReplacedRunnerParts([.. replaced.Select(service => service.ServiceType.Name).Distinct()]);
    }

    private static bool IsAppsOwn(ServiceDescriptor service)
    {
        var origin = service.ImplementationType
            ?? service.ImplementationInstance?.GetType()
            ?? service.ImplementationFactory?.Method.DeclaringType;
        return origin?.Assembly.GetName().Name?.StartsWith(nameof(FluentMigrator), StringComparison.Ordinal) != true;
    }
}
