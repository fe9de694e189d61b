using FluentMigrator;
using Tandem.Data;

public static class OrderQueries
{
    // begin-snippet: entities-query
    public static async Task<CursorPage<Order>> ListAsync(EntitySession session, string customer, string? after)
    {
        var page = await session
            .Query<Order>()
            .Where(order => order.Customer == customer)
            .OrderBy(order => order.Id, descending: true)
            .PageAfterAsync(after, 20);

        // One more query loads the lines of all these orders.
        await session.LoadManyAsync(page.Items, order => order.Lines, line => line.OrderId);
        return page;
    }

    // end-snippet

    // begin-snippet: entities-update
    public static async Task<int> ArchiveAsync(EntitySession session, DateTimeOffset cutoff)
    {
        return await session
            .Query<Order>()
            .Where(order => order.CreatedAt < cutoff)
            .Set(order => order.IsArchived, true)
            .UpdateAsync();
    }

    // end-snippet

    // begin-snippet: entities-profile
    public static async Task ProfileAsync(EntitySession session)
    {
        using var profile = QueryProfile.Start();
        await session.Query<Order>().Take(20).ToListAsync();
        Console.WriteLine($"{profile.Count} queries took {profile.Time.TotalMilliseconds} ms.");
    }
    // end-snippet
}

[Migration(20260102090000)]
public class CreateOtherTables : ForwardOnlyMigration
{
    public override void Up() =>
        Execute.Sql(
            """
            CREATE TABLE orders (
                id bigserial PRIMARY KEY,
                customer_name text NOT NULL,
                is_archived boolean NOT NULL,
                version integer NOT NULL,
                created_at timestamptz NOT NULL,
                updated_at timestamptz NOT NULL
            );
            CREATE TABLE order_lines (id bigserial PRIMARY KEY, order_id bigint REFERENCES orders, sku text NOT NULL);
            CREATE TABLE suppliers (id bigserial PRIMARY KEY, address jsonb, tags text[] NOT NULL, code uuid NOT NULL);
            CREATE TABLE invoices (id bigserial PRIMARY KEY, is_paid boolean NOT NULL);
            CREATE TABLE warehouses (id bigserial PRIMARY KEY, name text NOT NULL);
            """
        );
}
