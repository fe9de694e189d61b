using System.Reflection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Tandem.Host;

/// <summary>Adds Tandem to an ASP.NET Core app.</summary>
public static class TandemExtensions
{
    /// <summary>Registers Tandem's services, and the handlers in the app's assembly.</summary>
    /// <param name="builder">The app's builder.</param>
    /// <param name="configure">Adds what cannot be found by looking.</param>
    /// <example>
    /// <code>
    /// var builder = WebApplication.CreateBuilder(args);
    /// builder.AddTandem();
    ///
    /// var app = builder.Build();
    /// app.MapTandem();
    /// return await app.RunTandemAsync(args);
    /// </code>
    /// </example>
    public static WebApplicationBuilder AddTandem(
        this WebApplicationBuilder builder,
        Action<TandemBuilder>? configure = null
    )
    {
        AddToHost(builder, configure);
        return builder;
    }

    /// <summary>
    /// Registers Tandem in any host. In a Worker Service it runs jobs, schedules and polls, and opens no port.
    /// </summary>
    /// <param name="builder">The host's builder.</param>
    /// <param name="configure">Adds what cannot be found by looking.</param>
    public static TBuilder AddTandem<TBuilder>(this TBuilder builder, Action<TandemBuilder>? configure = null)
        where TBuilder : IHostApplicationBuilder
    {
        AddToHost(builder, configure);
        return builder;
    }

    /// <summary>
    /// Maps Tandem's routes and the Hangfire dashboard. Where the app has the same route, the app's answers.
    /// </summary>
    /// <param name="app">The app, or a group such as <c>app.MapGroup("/tandem")</c> to put them under a prefix.</param>
    /// <returns>
    /// A builder for conventions, such as CORS, that apply to all of them. A convention can restrict the routes, but
    /// never open them.
    /// </returns>
    public static IEndpointConventionBuilder MapTandem(this IEndpointRouteBuilder app)
    {
        var all = app.MapGroup("").WithMetadata(new TandemRoute()).WithoutFallbackPolicy().WithHeadForGet();
        var pipeline = all.MapGroup("").WithPipeline();
        var api = pipeline.MapGroup("").WithMetadata(new ApiRoute(), new NeedsApiRole());
        var routes = new RouteGroups(all, pipeline, api);

        routes.MapApiReference();
        routes.MapHealth();
        routes.MapTelemetry();
        routes.MapPages();
        routes.MapDashboard();
        routes.MapConsole();
        routes.MapAccess();
        routes.MapState();
        routes.MapValidation();
        routes.MapBatch();
        routes.MapEvents();
        routes.MapSubscriptions();
        routes.MapStreaming();
        routes.MapJobs();
        routes.MapSchedules();
        routes.MapPolls();
        routes.MapComponents();
        routes.MapErrorInbox();
        routes.MapBoundaries();
        routes.MapPipeline();
        return all;
    }

    /// <summary>
    /// Declares the poll <c>closure.name</c>. The function's parameters can be services and a cancellation token. Any
    /// others are arguments, and such a closure runs once <see cref="IPolls"/> has bound it.
    /// </summary>
    public static PollBuilder MapPoll(this IEndpointRouteBuilder app, string name, Delegate function)
    {
        var polls = app.ServiceProvider.GetRequiredService<MappedPolls>();
        return polls.Add(new PollBuilder(DeclaredPolls.ClosurePrefix + name, function, null));
    }

    /// <summary>
    /// Declares the poll <c>config.name</c>, whose value is a read-only query's rows, or what a path such as
    /// <c>0.count</c> selects from them.
    /// </summary>
    public static PollBuilder MapSqlPoll(
        this IEndpointRouteBuilder app,
        string name,
        string query,
        string? select = null
    )
    {
        var polls = app.ServiceProvider.GetRequiredService<MappedPolls>();
        return polls.Add(new PollBuilder(DeclaredPolls.SettingsPrefix + name, null, new SqlSource(query, select)));
    }

    /// <summary>
    /// Puts the app's own routes on Tandem's write path: the caller is authenticated, a POST honours
    /// <c>Idempotency-Key</c>, the <see cref="UnitOfWork"/> commits before a write's successful reply leaves, and an
    /// exception becomes a problem reply and reaches the error inbox.
    /// </summary>
    /// <param name="routes">A route or a group of routes. <c>AllowAnonymous</c> opens it to everyone.</param>
    /// <param name="permission">
    /// What the caller needs, such as <c>orders:write</c>, besides what the route's groups ask for. Null admits any
    /// authenticated caller.
    /// </param>
    /// <example>
    /// <code>
    /// app.MapPost("/orders/{id}/ship", (int id, IJobs jobs) =&gt; jobs.Enqueue(new ShipOrder(id)))
    ///     .WithTandem("orders:write");
    /// </code>
    /// </example>
    public static TBuilder WithTandem<TBuilder>(this TBuilder routes, string? permission = null)
        where TBuilder : IEndpointConventionBuilder
    {
        routes.Add(endpoint =>
        {
            // A route and its groups may each have WithTandem, and the body is validated only once.
            if (!endpoint.Metadata.OfType<AppRoute>().Any())
            {
                endpoint.FilterFactories.Add(ValidationRoutes.ValidateBody);
            }

            endpoint.Metadata.Add(new AppRoute(permission));
        });
        return routes.WithPipeline();
    }

    /// <summary>
    /// Gives routes that have <see cref="WithTandem"/> an isolation level, and runs their handler again after a
    /// serialization failure or a deadlock.
    /// </summary>
    public static TBuilder WithTransaction<TBuilder>(this TBuilder routes, TransactionOptions options)
        where TBuilder : IEndpointConventionBuilder => routes.WithMetadata(options);

    /// <summary>
    /// Puts routes behind a boundary. Only GET, HEAD, OPTIONS, PUT and DELETE are ever repeated, with the unit of work
    /// rolled back in between. A timeout cancels the handler's token, and an open circuit is a 503.
    /// </summary>
    /// <param name="routes">A route or a group of routes.</param>
    /// <param name="name">A preset's name, such as <c>ui</c>, or that of a declared boundary.</param>
    public static TBuilder WithBoundary<TBuilder>(this TBuilder routes, string name)
        where TBuilder : IEndpointConventionBuilder
    {
        var filter = new BoundaryFilter(name);
        return routes.AddEndpointFilter(filter).WithMetadata(filter);
    }

    /// <summary>
    /// Who sent a request: a user's <c>sub</c> or name, or the id of an API key or a visitor. Null for an anonymous
    /// caller without a cookie.
    /// </summary>
    public static async ValueTask<string?> GetCallerIdAsync(this HttpContext context)
    {
        var caller = await context.RequestServices.GetRequiredService<RequestAuthorizer>().CallerOfAsync(context);
        return caller is { IsUnidentified: false } ? caller.Subject : null;
    }

    /// <summary>Serves, or runs the command in <paramref name="args"/>, then disposes the app.</summary>
    /// <returns>The exit code: 0 when done, 1 when failed or refused, 2 for wrong usage.</returns>
    public static async Task<int> RunTandemAsync(this WebApplication app, string[] args)
    {
        await using (app)
        {
            return await new Commands(app).RunAsync(args);
        }
    }

    /// <summary>The same for a host that is no web app.</summary>
    /// <returns>The exit code: 0 when done, 1 when failed or refused, 2 for wrong usage.</returns>
    public static async Task<int> RunTandemAsync(this IHost host, string[] args)
    {
        // Disposing a host also disposes those of its services that are only asynchronously disposable.
        using (host)
        {
            return await new Commands(host).RunAsync(args);
        }
    }

    private static void AddToHost(IHostApplicationBuilder builder, Action<TandemBuilder>? configure)
    {
        var tandem = new TandemBuilder(builder.Services);
        var isFirstCall = !builder.Services.Any(service => service.ServiceType == typeof(TandemStartup));
        if (isFirstCall)
        {
            AddFeatures(builder);
            tandem.AddAssembly(FindAssemblyOfApp(builder.Environment));
        }

        configure?.Invoke(tandem);
    }

    // The name comes first, because under a test the entry assembly is the test runner. But an app may choose any name.
    private static Assembly FindAssemblyOfApp(IHostEnvironment environment)
    {
        try
        {
            return Assembly.Load(environment.ApplicationName);
        }
        catch (IOException) when (Assembly.GetEntryAssembly() is { } entry)
        {
            return entry;
        }
    }

    // The EF Core package has no call of its own on the services, so it is found by being deployed.
    private static void AddEntityFrameworkIfDeployed(IServiceCollection services)
    {
        var feature = Type.GetType("Tandem.EntityFrameworkCore.EntityFrameworkFeature, Tandem.EntityFrameworkCore");
        feature?.GetMethod("AddEntityFramework")!.Invoke(obj: null, [services]);
    }

    // Hosted services start in this order and stop in reverse, so what running jobs need is added before the jobs.
    private static void AddFeatures(IHostApplicationBuilder builder)
    {
        var services = builder.Services;
        var isWebApp = builder.Environment is IWebHostEnvironment;
        var hasDataProtection = services.HasDataProtection();
        SettingArguments.RestoreLostSettings(builder.Configuration);
        services.TryAddSingleton(TimeProvider.System);

        // The database, and what every other feature builds on.
        services.AddSettings(isWebApp);
        services.AddValues();
        services.AddStartup();
        services.AddCluster();
        services.AddSql();
        services.AddMigrations();
        services.AddTransactions();
        services.AddLoops();
        services.AddWakeups();
        services.AddSecrets();
        builder.AddErrors();
        services.AddErrorInbox();
        services.AddRetries();
        services.AddBoundaries();
        services.AddNodes();
        services.AddOutbound();
        services.AddProfiling();
        services.AddCaching();

        // State and background work.
        services.AddEntities();
        services.AddState();
        services.AddEvents();
        services.AddSubscriptions();
        services.AddSchedules();
        services.AddPolls();
        services.AddWebhooks();
        services.AddPruning();
        services.AddJobs();

        // Requests.
        services.AddSharedRouting();
        services.AddPipeline();
        services.AddIdempotency();
        services.AddAccess();
        services.AddValidation();
        services.AddStreaming();
        services.AddComponents();
        services.AddConsole();
        services.AddHealth();
        services.AddApiReference();
        services.AddProtection(hasDataProtection);
        builder.AddTelemetry();
        AddEntityFrameworkIfDeployed(services);
    }
}
