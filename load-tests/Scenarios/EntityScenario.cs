using Dapper;
using NpgsqlTypes;

namespace Tandem.LoadTests;

/// <summary>The entity session beside raw Dapper and raw COPY, on the same pool and table. Each find has a scope of its own, as in a request.</summary>
internal static class EntityScenario
{
    private const int Rows = 100_000;
    private const int Finds = 20_000;

    public static async Task RunAsync(Bench bench)
    {
        await using var node = await TandemNode.StartAsync(await bench.Databases.CreateAsync(), "Roles=api");
        await node.Database.ExecuteAsync(
            "CREATE TABLE items (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, name text, price numeric, stock integer, created_at timestamptz)"
        );
        var items = Enumerable
            .Range(0, Rows)
            .Select(n => new Item
            {
                Name = $"Item {n}",
                Price = n / 100m,
                Stock = n,
                CreatedAt = DateTimeOffset.UtcNow,
            })
            .ToList();

        var inserts = await bench.AlternateAsync(
            new("Tandem", null, () =>
                InsertAsync(() => node.CommitAsync((EntitySession session) => session.InsertAllAsync(items)))
            ),
            new("COPY", null, () => InsertAsync(() => CopyAsync(node.Database, items)))
        );
        var finds = await bench.AlternateAsync(
            new("Tandem", null, () => FindAsync(FindInSessionAsync)),
            new("Dapper", null, () => FindAsync(FindByDapperAsync))
        );
        bench.Add("Find by id", "µs", finds[0], "raw Dapper", finds[1], Goal.AtMost(1.2));
        bench.Add("Insert of 100,000 rows", "ms", inserts[0], "raw COPY", inserts[1], Goal.AtMost(1.5));

        async Task<Sample> InsertAsync(Func<Task> insert)
        {
            await node.Database.ExecuteAsync("TRUNCATE items RESTART IDENTITY");
            var watch = Stopwatch.StartNew();
            await insert();
            var elapsed = watch.Elapsed.TotalMilliseconds;
            Bench.Verify(
                await node.Database.FirstOrDefaultAsync<long>("SELECT count(*) FROM items") == Rows,
                "every row is stored"
            );
            return elapsed;
        }

        async Task<Item?> FindInSessionAsync(long id)
        {
            await using var scope = node.Services.CreateAsyncScope();
            return await scope.ServiceProvider.GetRequiredService<EntitySession>().FindAsync<Item>(id);
        }

        async Task<Item?> FindByDapperAsync(long id)
        {
            await using var connection = await node.Database.Shared.OpenAsync();
            return await connection.QuerySingleAsync<Item>(
                "SELECT id, name, price, stock, created_at AS createdAt FROM items WHERE id = @id",
                new { id }
            );
        }
    }

    private static async Task<Sample> FindAsync(Func<long, Task<Item?>> find)
    {
        var watch = Stopwatch.StartNew();
        for (var id = 1; id <= Finds; id++)
        {
            Bench.Verify((await find(id))?.Stock == id - 1, "each find gives its row");
        }

        return watch.Elapsed.TotalMicroseconds / Finds;
    }

    private static async Task CopyAsync(Database database, List<Item> items)
    {
        await using var connection = await database.Shared.OpenAsync();
        await using var importer = await connection.BeginBinaryImportAsync(
            "COPY items (name, price, stock, created_at) FROM STDIN (FORMAT binary)"
        );
        foreach (var item in items)
        {
            await importer.StartRowAsync();
            await importer.WriteAsync(item.Name, NpgsqlDbType.Text);
            await importer.WriteAsync(item.Price, NpgsqlDbType.Numeric);
            await importer.WriteAsync(item.Stock, NpgsqlDbType.Integer);
            await importer.WriteAsync(item.CreatedAt, NpgsqlDbType.TimestampTz);
        }

        await importer.CompleteAsync();
    }

    private sealed class Item
    {
        public long Id { get; init; }

        public string Name { get; init; } = "";

        public decimal Price { get; init; }

        public int Stock { get; init; }

        public DateTimeOffset CreatedAt { get; init; }
    }
}
