using Dapper;
using NpgsqlTypes;

namespace Tandem.LoadTests;

/// <summary>The entity session beside raw Dapper and raw COPY, on the same pool and table.</summary>
internal static class EntityScenario
{
    private const int Rows = 100_000;
    private const int Finds = 20_000;

    public static async Task RunAsync(Bench bench)
    {
        await using var node = await TandemNode.StartAsync(await bench.Databases.CreateAsync(), "Roles=api");
        await node.Database.ExecuteAsync(
            """
            CREATE TABLE items (
                id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
                name text,
                price numeric,
                stock integer,
                created_at timestamptz
            )
            """
        );
        var items = Enumerable.Range(0, Rows).Select(CreateItem).ToList();

        // The inserts come first, since the finds read the rows that the last insert leaves.
        var (sessionInsert, copyInsert) = await bench.AlternatePairAsync(
            new Contestant("Tandem", () => MeasureInsertAsync(node, () => InsertInSessionAsync(node, items))),
            new Contestant("COPY", () => MeasureInsertAsync(node, () => CopyAsync(node.Database, items)))
        );
        var (sessionFind, dapperFind) = await bench.AlternatePairAsync(
            new Contestant("Tandem", () => MeasureFindsAsync(id => FindInSessionAsync(node, id))),
            new Contestant("Dapper", () => MeasureFindsAsync(id => FindWithDapperAsync(node, id)))
        );

        bench.Add("Find by id", "µs", sessionFind, "raw Dapper", dapperFind, Goal.AtMost(1.2));
        bench.Add("Insert of 100,000 rows", "ms", sessionInsert, "raw COPY", copyInsert, Goal.AtMost(1.5));
    }

    private static Item CreateItem(int index)
    {
        return new Item
        {
            Name = $"Item {index}",
            Price = index / 100m,
            Stock = index,
            CreatedAt = DateTimeOffset.UtcNow,
        };
    }

    private static async Task<Sample> MeasureInsertAsync(TandemNode node, Func<Task> insert)
    {
        await node.Database.ExecuteAsync("TRUNCATE items RESTART IDENTITY");

        var watch = Stopwatch.StartNew();
        await insert();
        var elapsed = watch.Elapsed;

        var storedRows = await node.Database.FirstOrDefaultAsync<long>("SELECT count(*) FROM items");
        Bench.Verify(storedRows == Rows, "every row is stored");
        return elapsed.TotalMilliseconds;
    }

    private static async Task<Sample> MeasureFindsAsync(Func<long, Task<Item?>> find)
    {
        var watch = Stopwatch.StartNew();
        for (var id = 1; id <= Finds; id++)
        {
            var item = await find(id);
            Bench.Verify(item?.Stock == id - 1, "each find gives its row");
        }

        return watch.Elapsed.TotalMicroseconds / Finds;
    }

    // Each find has a scope of its own, as in a request.
    private static async Task<Item?> FindInSessionAsync(TandemNode node, long id)
    {
        await using var scope = node.Services.CreateAsyncScope();
        return await scope.ServiceProvider.GetRequiredService<EntitySession>().FindAsync<Item>(id);
    }

    private static async Task<Item?> FindWithDapperAsync(TandemNode node, long id)
    {
        await using var connection = await node.Database.Shared.OpenAsync();
        return await connection.QuerySingleAsync<Item>(
            "SELECT id, name, price, stock, created_at AS createdAt FROM items WHERE id = @id",
            new { id }
        );
    }

    private static Task InsertInSessionAsync(TandemNode node, List<Item> items) =>
        node.CommitAsync<EntitySession>(session => session.InsertAllAsync(items));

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
