using FluentMigrator.Runner.VersionTableInfo;

namespace Tandem.Migrations;

/// <summary>
/// A callback is given the scratch connection, but a service from its migration's constructor may have one to the real
/// database. So a callback is rehearsed only if all of those services are known to have none.
/// </summary>
internal static class CallbackServices
{
    private static readonly string[] HarmlessNamespaces =
    [
        "Microsoft.Extensions.Configuration",
        "Microsoft.Extensions.Options",
        "Microsoft.Extensions.Logging",
    ];

    private static readonly string[] HarmlessTypes =
    [
        "IHostEnvironment",
        "IWebHostEnvironment",
        nameof(TimeProvider),
        nameof(IVersionTableMetaData),
    ];

    /// <summary>The first service that is not known to be harmless, or null.</summary>
    public static Type? FindUnsafe(MigrationDefinition migration) =>
        migration
            .Type.GetConstructors()
            .SelectMany(constructor => constructor.GetParameters())
            .Select(parameter => parameter.ParameterType)
            .FirstOrDefault(type => !HarmlessNamespaces.Contains(type.Namespace) && !HarmlessTypes.Contains(type.Name));
}
