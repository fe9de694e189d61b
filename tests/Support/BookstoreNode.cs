namespace Tandem.Tests;

/// <summary>Starts a node with tables for <see cref="Author"/> and <see cref="Book"/>.</summary>
internal static class BookstoreNode
{
    public static async Task<Node> StartAsync(NodeOptions? options = null)
    {
        var node = await Node.StartAsync(options ?? new NodeOptions());
        await node.Database.Sql.ExecuteAsync(
            """
            CREATE TABLE authors (id uuid PRIMARY KEY, name varchar(50) NOT NULL);
            CREATE TABLE books (
                id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
                title text NOT NULL,
                author_id uuid REFERENCES authors,
                genre smallint NOT NULL,
                pages integer,
                price numeric(8, 2) NOT NULL,
                published date,
                tags text[] NOT NULL,
                details jsonb,
                version integer NOT NULL,
                updated_at timestamptz NOT NULL
            )
            """
        );
        return node;
    }

    /// <summary>Runs the action in a new scope, and commits its unit of work.</summary>
    public static Task InSessionAsync(this Node node, Func<EntitySession, UnitOfWork, Task> action) =>
        node.CommitAsync(
            async (IServiceProvider scope) =>
            {
                await action(scope.GetRequiredService<EntitySession>(), scope.GetRequiredService<UnitOfWork>());
                return true;
            }
        );
}
