using System.Security.Claims;
using System.Text.Json;

namespace Tandem.Host;

internal sealed class PollClient(
    UnitOfWork work,
    Database database,
    Wakeups wakeups,
    PollCache cache,
    PollBinder binder,
    RequestAuthorizer gatekeeper,
    IHttpContextAccessor request,
    TimeProvider time,
    ValueJson values,
    IServiceProvider services
) : IPolls
{
    private static readonly TimeSpan LongestRunWait = TimeSpan.FromSeconds(30);

    // Reading opens no transaction, but sees the one that is open.
    private ISqlSession Reader => work.HasWork ? work : database;

    public async Task<IReadOnlyList<PollInfo>> ListAsync(string pattern = "*") =>
        (await PollStore.ListAsync(Reader, [pattern], PageRequest.All)).Select(row => new PollInfo(row)).Items;

    public async Task<PollInfo?> FindAsync(string id) =>
        await PollStore.FindAsync(Reader, id) is { } row ? new(row) : null;

    public async Task<T?> GetValueAsync<T>(string id, CancellationToken cancellationToken = default) =>
        JsonSerializer.Deserialize<T>(
            (await cache.ReadAsync(await cache.OpenAsync(id), cancellationToken)).Json,
            values.Stored
        );

    public async Task<PollInfo> RunAsync(string id, CancellationToken cancellationToken = default) =>
        new((await RunAndWaitAsync(id, cancellationToken)).Row);

    /// <summary>Makes a poll due, and returns the ticket that its run will answer.</summary>
    public static async Task<long> AskAsync(ISqlSession session, string id) =>
        await PollStore.AskAsync(session, [Names.Require(id, nameof(id))], onlyRunning: false) is [var only]
            ? only
            : throw TandemException.NotFound("poll", id);

    public async Task<(PollRow Row, bool HasRun)> RunAndWaitAsync(string id, CancellationToken cancellationToken)
    {
        var ticket = await AskAsync(database, id);
        wakeups.Raise(WakeupTopics.Polls);
        var started = time.GetTimestamp();
        PollRow row;
        for (
            var pause = 10;
            (row = await RequireAsync(database, id)).Answered < ticket && time.GetElapsedTime(started) < LongestRunWait;
            pause = Math.Min(2 * pause, 250)
        )
        {
            await Task.Delay(pause, cancellationToken);
        }

        cache.Forget(id);
        return (row, row.Answered >= ticket);
    }

    public Task<int> RunAllAsync() => RunAllAsync(["*"]);

    public async Task<int> RunAllAsync(string[] patterns)
    {
        var asked = await PollStore.AskAsync(database, patterns, onlyRunning: true);
        wakeups.Raise(WakeupTopics.Polls);
        return asked.Count;
    }

    public async Task<PollInfo> SetEnabledAsync(string id, bool enabled)
    {
        await PollStore.SetEnabledAsync(work, id, enabled);
        cache.ForgetAfterCommit(work, id);
        return new(await RequireAsync(work, id));
    }

    public Task<PollStatistics> GetStatisticsAsync() => GetStatisticsAsync(["*"]);

    public async Task<PollStatistics> GetStatisticsAsync(string[] patterns, string? viewer = null)
    {
        var totals = await PollStore.TotalsAsync(Reader, patterns);
        return new(
            totals.Sum(same => same.Polls),
            totals.Sum(same => same.Enabled),
            totals.Sum(same => same.Failing),
            totals.Sum(same => same.Runs),
            totals.Sum(same => same.Failures),
            totals.Sum(same => same.SlowRuns),
            totals.ToDictionary(same => Durations.Format(same.Period), same => same.Polls),
            (await PollStore.SlowestAsync(Reader, patterns, viewer)).ConvertAll(row => new PollInfo(row))
        );
    }

    public async Task<PollBinding> BindSharedAsync(string name, object? arguments = null) =>
        await StoreAsync(name, arguments, null, null);

    public async Task<PollBinding> BindToUserAsync(string name, object? arguments = null, ClaimsPrincipal? user = null)
    {
        var owner =
            user is not null ? gatekeeper.FromUser(user, Credential.Bearer, null)
            : request.HttpContext is { } context ? await gatekeeper.AsVisitorAsync(context)
            : throw Caller.Unauthenticated();
        return await StoreAsync(name, arguments, owner.Id, owner.Subject);
    }

    public async Task<PollBinding> BindToComponentAsync(string name, ComponentRef component, object? arguments = null)
    {
        var instance = await services.GetRequiredService<Instances>().ResolveAsync(component, services);
        var all = values.ToNode(arguments ?? new { })!;
        all[nameof(component)] = TandemJson.Node(TandemJson.Write(instance.Reference));

        // JSON stays JSON, which is bound as a REST caller's is.
        var isJson = arguments is JsonElement or System.Text.Json.Nodes.JsonNode;
        return await StoreAsync(name, isJson ? all : all.AsObject().ToDictionary(), instance.Owner, null);
    }

    public static async Task<PollRow> RequireAsync(ISqlSession session, string id) =>
        await PollStore.FindAsync(session, id) ?? throw TandemException.NotFound("poll", id);

    private async Task<PollBinding> StoreAsync(string name, object? arguments, string? owner, string? user)
    {
        var creator = request.HttpContext is not { } context
            ? owner
            : (await gatekeeper.CallerOfAsync(context)).RateLimitKey(context);
        var id = await binder.BindAsync(work, name, arguments, owner, user, creator);
        return new(id, $"{request.HttpContext?.Request.PathBase}/poll/{Uri.EscapeDataString(id)}");
    }
}
