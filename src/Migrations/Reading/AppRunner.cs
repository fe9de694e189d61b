using System.Reflection;
using FluentMigrator.Expressions;
using FluentMigrator.Infrastructure;
using FluentMigrator.Runner;
using FluentMigrator.Runner.Conventions;
using FluentMigrator.Runner.Generators;
using FluentMigrator.Runner.Generators.Postgres;
using FluentMigrator.Runner.Infrastructure;
using FluentMigrator.Runner.Initialization;
using FluentMigrator.Runner.Processors;
using FluentMigrator.Runner.Processors.Postgres;
using FluentMigrator.Runner.VersionTableInfo;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Tandem.Migrations;

/// <summary>What an app's services say to FluentMigrator's runner. Tandem follows each of these, or names it.</summary>
internal sealed class AppRunner : IDisposable
{
    /// <summary>An app that says nothing.</summary>
    public static readonly AppRunner None = new(services: null);

    private readonly IServiceScope? _scope;

    public AppRunner(IServiceProvider? services) =>
        _scope = services?.GetService<IServiceScopeFactory>()?.CreateScope();

    public RunnerOptions Options => OptionsOf<RunnerOptions>();

    public ProcessorOptions ProcessorOptions => OptionsOf<ProcessorOptions>();

    public bool ForceQuote => PostgresOptions.ParseProviderSwitches(ProcessorOptions.ProviderSwitches).ForceQuote;

    public IConventionSet? Conventions => Find<IConventionSet>();

    /// <summary>Null for the default one, which follows the conventions.</summary>
    public IVersionTableMetaData? VersionTable
    {
        get
        {
            var layout = Find<IVersionTableMetaData>();
            var isDefault =
                layout?.GetType() == typeof(DefaultVersionTableMetaData) && layout.SchemaName == DefaultSchema;
            return isDefault ? null : layout;
        }
    }

    public string? DefaultSchema =>
        Conventions?.SchemaConvention?.Apply((ISchemaExpression)new CreateTableExpression()).SchemaName;

    /// <summary>It decides the types and the quoting in the SQL.</summary>
    public PostgresGenerator? Generator => FindSelected<IGeneratorAccessor>()?.Generator as PostgresGenerator;

    /// <summary>It decides which <c>IfDatabase</c> branches apply.</summary>
    public PostgresProcessor? Processor => FindSelected<IProcessorAccessor>()?.Processor as PostgresProcessor;

    public IEnumerable<IEmbeddedResourceProvider> Resources => Find<IEnumerable<IEmbeddedResourceProvider>>() ?? [];

    /// <summary>Whether the type is in the namespace that <see cref="TypeFilterOptions"/> names, if it names one.</summary>
    public bool Includes(Type type)
    {
        var filter = OptionsOf<TypeFilterOptions>();
        if (string.IsNullOrEmpty(filter.Namespace) || type.Namespace == filter.Namespace)
        {
            return true;
        }

        return filter.NestedNamespaces
            && type.Namespace?.StartsWith($"{filter.Namespace}.", StringComparison.Ordinal) == true;
    }

    /// <summary>The assemblies in which FluentMigrator's runner would find migrations that are not among these.</summary>
    public IEnumerable<Assembly> FindOtherAssemblies(IReadOnlyList<Type> known)
    {
        var scanned = Find<IAssemblySource>()?.Assemblies.SelectMany(assembly => assembly.GetExportedTypes()) ?? [];
        var listed = Find<IEnumerable<IMigrationSourceItem>>()?.SelectMany(item => item.MigrationTypeCandidates) ?? [];
        return scanned
            .Concat(listed)
            .Where(type => MigrationDefinition.Of(type)?.Version is not null && Includes(type) && !known.Contains(type))
            .Select(type => type.Assembly)
            .Distinct();
    }

    /// <summary>Names what the app has set, and Tandem cannot follow.</summary>
    public List<string> FindUnsupported(IReadOnlyList<Type> types)
    {
        var conventions = Find<IMigrationRunnerConventions>() ?? DefaultMigrationRunnerConventions.Instance;
        var hasOwnConventions =
            conventions is not DefaultMigrationRunnerConventions
            || types.Any(type => type.IsAssignableTo(typeof(IMigrationRunnerConventions)));
        (string Name, bool IsSet)[] settings =
        [
            ("ProcessorOptions.PreviewOnly", ProcessorOptions.PreviewOnly),
            ("RunnerOptions.NoConnection", Options.NoConnection),
            ("RunnerOptions.Task", Options.Task is not (null or "" or "migrate" or "migrate:up")),
            ("RunnerOptions.Version", Options.Version != 0),
            ("RunnerOptions.StartVersion", Options.StartVersion != 0),
            (nameof(IMigrationRunnerConventions), hasOwnConventions),
        ];
        return
        [
            .. settings.Where(setting => setting.IsSet).Select(setting => setting.Name),
            .. Find<ReplacedRunnerParts>()?.Names ?? [],
        ];
    }

    public void Dispose() => _scope?.Dispose();

    private T? Find<T>()
        where T : class => _scope?.ServiceProvider.GetService<T>();

    private T OptionsOf<T>()
        where T : class, new() => Find<IOptions<T>>()?.Value ?? new T();

    // An accessor throws if the app has added no database to its runner, or several without choosing one.
    private T? FindSelected<T>()
        where T : class
    {
        try
        {
            return Find<T>();
        }
        catch (Exception exception)
            when (exception is InvalidOperationException or FluentMigrator.Exceptions.FluentMigratorException)
        {
            return null;
        }
    }
}
