namespace Tandem.Data;

/// <summary>The definitions of subscriptions, and how far each has come in the log.</summary>
internal static class SubscriptionStore
{
    /// <summary>
    /// Returns true if the subscription is new. A new one gets the events after
    /// <see cref="SubscriptionRow.Position"/>, and an existing one keeps its own position.
    /// </summary>
    public static Task<bool> SaveAsync(UnitOfWork work, SubscriptionRow row) =>
        work.FirstOrDefaultAsync<bool>(
            """
            INSERT INTO tandem.subscription (id, definition, sealed_definition, position)
            VALUES (@Id, @Definition, @SealedDefinition, @Position)
            ON CONFLICT (id) DO UPDATE SET definition = @Definition, sealed_definition = @SealedDefinition
            RETURNING xmax = 0
            """,
            row
        );

    public static async Task<bool> DeleteAsync(UnitOfWork work, string id) =>
        await work.ExecuteAsync("DELETE FROM tandem.subscription WHERE id = @id", new { id }) > 0;

    public static async Task<SubscriptionRow?> FindAsync(ISqlSession session, string id)
    {
        var page = await ListAsync(session, id, new PageRequest());
        return page.Items.SingleOrDefault();
    }

    /// <summary>A page of the subscriptions. An <paramref name="id"/> narrows them to one.</summary>
    public static Task<Page<SubscriptionRow>> ListAsync(ISqlSession session, string? id, PageRequest page) =>
        session.PageAsync<SubscriptionRow>(
            page,
            row => row.Id,
            """
            SELECT id, definition, sealed_definition AS sealedDefinition, position
            FROM tandem.subscription
            WHERE id > @after AND (@id::text IS NULL OR id = @id)
            ORDER BY id
            LIMIT @Fetch
            """,
            new
            {
                id,
                after = page.AfterText ?? "",
                Fetch = page.RowsToFetch,
            }
        );

    public static Task<bool> AnyAsync(ISqlSession session) =>
        session.FirstOrDefaultAsync<bool>("SELECT EXISTS (SELECT FROM tandem.subscription)");

    /// <summary>Whether the log has an event that some subscription has not passed yet.</summary>
    public static Task<bool> IsBehindAsync(ISqlSession session) =>
        session.FirstOrDefaultAsync<bool>(
            """
            SELECT coalesce(
                (SELECT min(position) FROM tandem.subscription)
                    < (SELECT max(position) FROM tandem.log WHERE kind = 'event'),
                false
            )
            """
        );

    public static Task AdvanceAsync(UnitOfWork work, string[] ids, long position) =>
        work.ExecuteAsync(
            "UPDATE tandem.subscription SET position = @position WHERE id = ANY(@ids) AND position < @position",
            new { ids, position }
        );
}
