using System.Collections.Concurrent;
using System.Text;
using System.Threading.Channels;
using Dapper;
using Npgsql;

namespace Tandem.LoadTests;

/// <summary>The baselines: hand-written Minimal API routes on Dapper, with no access check, and with Tandem's own connection settings.</summary>
internal sealed class BareApi(WebApplication app) : IAsyncDisposable
{
    public string Url => app.Urls.First();

    public static WebApplicationBuilder CreateBuilder(params string[] arguments) =>
        WebApplication.CreateBuilder([
            "--hostBuilder:reloadConfigOnChange=false",
            "--urls=http://127.0.0.1:0",
            "--Logging:LogLevel:Default=Error",
            .. arguments,
        ]);

    public static async Task<BareApi> StartAsync(string connectionString)
    {
        var builder = CreateBuilder();
        builder.Services.AddSingleton(_ => NpgsqlDataSource.Create(ConnectionStrings.Parse(connectionString)));
        var app = builder.Build();
        var source = app.Services.GetRequiredService<NpgsqlDataSource>();
        await using (var connection = await source.OpenConnectionAsync())
        {
            await connection.ExecuteAsync(
                """
                CREATE TABLE counter (key text PRIMARY KEY, count bigint NOT NULL);
                CREATE TABLE error (id uuid PRIMARY KEY, occurred_at timestamptz NOT NULL DEFAULT now(), type text NOT NULL, message text NOT NULL, stack text, context jsonb);
                CREATE TABLE job (id bigserial PRIMARY KEY, args text NOT NULL);
                CREATE TABLE change (id bigserial PRIMARY KEY, key text NOT NULL, data text NOT NULL);
                INSERT INTO counter SELECT 'k' || n, 0 FROM generate_series(0, 9999) AS n
                """
            );
        }

        var calls = 0;
        app.MapGet("/constant", () => new { count = 1 });
        app.MapGet("/calls", () => Interlocked.Increment(ref calls));
        app.MapGet("/read/{key}", (string key) => ReadAsync(source, key));
        app.MapPost("/increment/{key}", (string key) => IncrementAsync(source, key));
        app.MapPost("/checkout/{key}", (string key) => IncrementAsync(source, key, enqueues: true));
        app.MapPost("/errors", (Reported error) => ReportAsync(source, error));
        MapBroadcast(app);
        await app.StartAsync();
        return new(app);
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static async Task<object> ReadAsync(NpgsqlDataSource source, string key)
    {
        await using var connection = await source.OpenConnectionAsync();
        return new
        {
            count = await connection.QuerySingleAsync<long>("SELECT count FROM counter WHERE key = @key", new { key }),
        };
    }

    // BEGIN, SELECT FOR UPDATE, UPDATE, INSERT, COMMIT.
    private static async Task<object> IncrementAsync(NpgsqlDataSource source, string key, bool enqueues = false)
    {
        await using var connection = await source.OpenConnectionAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        var count =
            1
            + await connection.QuerySingleAsync<long>(
                "SELECT count FROM counter WHERE key = @key FOR UPDATE",
                new { key }
            );
        await connection.ExecuteAsync("UPDATE counter SET count = @count WHERE key = @key", new { key, count });
        await connection.ExecuteAsync(
            "INSERT INTO change (key, data) VALUES (@key, @data)",
            new { key, data = $$"""{"count":{{count}}}""" }
        );
        await (
            enqueues ? connection.ExecuteAsync("INSERT INTO job (args) VALUES (@key)", new { key }) : Task.CompletedTask
        );
        await transaction.CommitAsync();
        return new { key, count };
    }

    private static async Task<IResult> ReportAsync(NpgsqlDataSource source, Reported error)
    {
        await using var connection = await source.OpenConnectionAsync();
        var id = Guid.CreateVersion7();
        await connection.ExecuteAsync(
            "INSERT INTO error (id, type, message, stack, context) VALUES (@id, @Type, @Message, @StackTrace, @context::jsonb)",
            new
            {
                id,
                error.Type,
                error.Message,
                error.StackTrace,
                context = error.Context.GetRawText(),
            }
        );
        return Results.Accepted(value: new { id });
    }

    private sealed record Reported(
        string Type,
        string Message,
        string StackTrace,
        System.Text.Json.JsonElement Context
    );

    private static void MapBroadcast(WebApplication app)
    {
        var listeners = new ConcurrentDictionary<Channel<byte[]>, bool>();
        app.MapPost("/broadcast", () =>
        {
            var frame = Encoding.UTF8.GetBytes(
                "event: state\nid: 1\ndata: {\"key\":\"k0\",\"version\":1,\"value\":1}\n\n"
            );
            foreach (var (listener, _) in listeners)
            {
                listener.Writer.TryWrite(frame);
            }
        });
        app.MapGet("/stream", async (HttpResponse response, CancellationToken aborted) =>
        {
            var queue = Channel.CreateUnbounded<byte[]>(new() { SingleReader = true });
            listeners[queue] = true;
            response.ContentType = "text/event-stream";
            await response.WriteAsync("event: ready\ndata: {}\n\n", aborted);
            await foreach (var frame in queue.Reader.ReadAllAsync(aborted))
            {
                await response.BodyWriter.WriteAsync(frame, aborted);
            }
        });
    }
}
