using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.Security.Cryptography;
using Dapper;
using Microsoft.AspNetCore.Authorization;

namespace Tandem.Tests;

/// <summary>What the sample components have done on one node, and what they are to do.</summary>
internal sealed class Witness : IUploadScanner
{
    public ConcurrentQueue<string> Seen { get; } = new();

    public TaskCompletionSource ScanMayEnd { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public int Count(string what)
    {
        Seen.Enqueue(what);
        return Seen.Count(seen => seen == what);
    }

    public async Task<bool> IsCleanAsync(Upload upload, CancellationToken cancellationToken)
    {
        await ScanMayEnd.Task.WaitAsync(cancellationToken);
        return upload.FileName != "virus.png";
    }
}

internal sealed record NoteState(
    [Bindable, MaxLength(10)] string Text = "",
    int Edits = 0,
    [ServerOnly] string Hint = "hidden-hint",
    [Encrypted] string? Pin = null
);

[Component("note", MaxInstances = 20, History = 5), AllowAnonymous]
internal sealed class Note(Witness witness, IEvents events, IJobs jobs, UnitOfWork work) : Component<NoteState>
{
    [Mount(OpenToRest = true)]
    public NoteState Start(string text = "") => Initial with { Text = text };

    [Action]
    public ActionOutcome<NoteState> Write([Required] string text, string? pin = null)
    {
        Raise("saved", new { text });
        Broadcast("edited", new { by = CallerId });
        return WithResult(
            State with
            {
                Text = text,
                Edits = State.Edits + 1,
                Pin = pin ?? State.Pin,
            },
            State.Pin?.Length
        );
    }

    [Action]
    public async Task<NoteState> FileAsync(bool fails = false)
    {
        witness.Count("file");
        await (await work.GetConnectionAsync()).ExecuteAsync("INSERT INTO tandem.key_ring (xml) VALUES ('<filed/>')");
        events.Publish("note:filed");
        jobs.Enqueue(new Probe(), new() { Queue = "filing", Delay = TimeSpan.FromHours(1) });
        if (fails)
        {
            throw new InvalidOperationException("The cabinet is full.");
        }

        return State with
        {
            Edits = State.Edits + 1,
        };
    }

    [Action]
    public ActionOutcome<NoteState> Leave() => WithRedirect(State, "/bye");

    [Action, Idempotent("5m")]
    public NoteState Pay() => State with { Edits = State.Edits + 1 };

    [Action, Authorize(Roles = "editor")]
    public NoteState Publish() => State;

    [Action, RequirePermissions("notes:read", "notes:write")]
    public NoteState Archive() => State;

    [Action, Authorize(Policy = "Ann")]
    public NoteState Sign() => State;

    public NoteState NoAction() => State;

    protected override Task OnUpdatedAsync(string property, object? oldValue, object? newValue)
    {
        witness.Seen.Enqueue($"{Self.Id} {property} {oldValue}>{newValue}");
        if (newValue is "boom")
        {
            throw new InvalidOperationException("The hook broke.");
        }

        return Task.CompletedTask;
    }

    protected override Task OnUnmountAsync()
    {
        witness.Seen.Enqueue($"{Self.Id} unmount {State.Text}");
        return Task.CompletedTask;
    }
}

internal sealed record Tally(int Count = 0, string Label = "new");

[Component("tally", Shared = true, StateVersion = 2), Logged]
internal sealed class SharedTally(Witness witness, IComponents components) : Component<Tally>
{
    [Action]
    public async Task<Tally> AddAsync(int amount = 1)
    {
        witness.Seen.Enqueue($"{Self.Id} add");
        await Task.Yield();
        return State with { Count = State.Count + amount };
    }

    [Action, RateLimit(3, "1h")]
    public Tally Limited() => State;

    [Action, Doubling(Priority = 1), Refusing(Priority = 2)]
    public int Echo(int number) => number + State.Count;

    [
        Action,
        Cached("1h", Tags = ["price:{sku}"], VaryBy = VaryBy.User | VaryBy.Locale, Flags = ["sale"]),
        RequirePermissions("state:read")
    ]
    public int Price(string sku) => witness.Count(sku);

    [Action, Cached("50ms", StaleFor = "1h")]
    public int Weather() => witness.Count("weather");

    [Action]
    public void Reprice(string sku) => components.InvalidateCache($"price:{sku}");

    protected override void Upgrade(JsonObject stored, int version) => stored["count"] = stored["total"]?.DeepClone();

    protected override Task<Tally> HydrateAsync(Tally stored) =>
        Task.FromResult(stored with { Label = stored.Label.ToUpperInvariant() });
}

internal sealed class DoublingAttribute : ComponentMiddlewareAttribute
{
    public override async Task<ActionOutput> InvokeAsync(ActionCall call, Func<Task<ActionOutput>> next)
    {
        call.Arguments["number"] = 2 * (int)call.Arguments["number"]!;
        return new($"got {(await next()).Result}");
    }
}

internal sealed class RefusingAttribute : ComponentMiddlewareAttribute
{
    public override Task<ActionOutput> InvokeAsync(ActionCall call, Func<Task<ActionOutput>> next) =>
        call.Arguments["number"] is 13 ? Task.FromResult(new ActionOutput("unlucky")) : next();
}

[Component("clock", Shared = true, Expiry = "1h")]
internal sealed class Clock : Component<Tally>
{
    [Refresh("100ms")]
    public Tally Tick() => State with { Count = State.Count + 1 };
}

internal sealed record Picture(string Name = "", string Type = "", string Hash = "");

[Component("avatar"), Uploads(MaxBytes = 4 << 20, Types = ["image/*"])]
internal sealed class Avatar : Component<Picture>
{
    [Action]
    public async Task<Picture> SetAsync(Upload file)
    {
        await using var content = file.OpenRead();
        return State with
        {
            Name = file.FileName,
            Type = file.ContentType,
            Hash = Convert.ToHexString(await SHA256.HashDataAsync(content)),
        };
    }
}

/// <summary>A node with the sample components, and users who sign in with JWTs.</summary>
public sealed class ComponentNode : IAsyncLifetime
{
    internal Node Node { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Node = await StartAsync();

    public ValueTask DisposeAsync() => Node.DisposeAsync();

    internal static Task<Node> StartAsync(
        TestDatabase? database = null,
        bool scans = false,
        params string[] settings
    ) =>
        Node.StartAsync(
            new NodeOptions
            {
                Database = database,
                Settings =
                [
                    $"Auth:Jwt:SigningKey={AccessTests.SigningKey}",
                    "Auth:Jwt:Issuer=idp",
                    "Auth:Jwt:Audience=shop",
                    .. settings,
                ],
                Build = builder =>
                {
                    builder
                        .Services.AddSingleton<Witness>()
                        .AddAuthorizationBuilder()
                        .AddPolicy("Ann", policy => policy.RequireClaim("sub", "ann"));
                    if (scans)
                    {
                        builder.Services.AddSingleton<IUploadScanner>(services =>
                            services.GetRequiredService<Witness>()
                        );
                    }
                },
                Tandem = tandem =>
                    tandem
                        .AddType(typeof(Note))
                        .AddType(typeof(SharedTally))
                        .AddType(typeof(Clock))
                        .AddType(typeof(Avatar)),
            }
        );
}

internal static class ComponentCalling
{
    public static ApiClient AsUser(
        this ApiClient api,
        string user,
        string scope = "state:read",
        string role = "none"
    ) =>
        api.WithToken(
            AccessTests.Token(
                claims: new()
                {
                    ["sub"] = user,
                    ["scope"] = scope,
                    ["role"] = role,
                }
            )
        );

    public static Task<ApiResponse> ActAsync(
        this ApiClient api,
        string id,
        string action,
        object? parameters = null,
        params string[] headers
    ) => api.PostAsync($"/api/components/{id}/actions/{action}", new { @params = parameters }, headers);

    public static Task<ApiResponse> ReadAsync(this ApiClient api, string id, params string[] headers) =>
        api.GetAsync($"/api/components/{id}", headers);

    public static Witness Witness(this Node node) => node.Services.GetRequiredService<Witness>();
}
