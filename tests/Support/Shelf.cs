namespace Tandem.Tests;

/// <summary>A node with tables for the entities above.</summary>
internal static class Shelf
{
    public static async Task<Node> StartAsync(NodeOptions? options = null)
    {
        var node = await Node.StartAsync(options ?? new());
        await node.Database.Sql.ExecuteAsync(
            """
            CREATE TABLE authors (id uuid PRIMARY KEY, name varchar(50) NOT NULL);
            CREATE TABLE books (
                id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, title text NOT NULL, author_id uuid REFERENCES authors, genre smallint NOT NULL, pages integer,
                price numeric(8, 2) NOT NULL, published date, tags text[] NOT NULL, details jsonb, version integer NOT NULL, updated_at timestamptz NOT NULL)
            """
        );
        return node;
    }

    public static Task InSessionAsync(this Node node, Func<EntitySession, UnitOfWork, Task> action) =>
        node.CommitAsync(
            async (IServiceProvider scope) =>
            {
                await action(scope.GetRequiredService<EntitySession>(), scope.GetRequiredService<UnitOfWork>());
                return true;
            }
        );
}
