namespace Tandem.Data;

/// <summary>The rules that were defined over REST. Every write of a document reads their revision, so none obeys stale ones.</summary>
internal static class StateRuleStore
{
    public static async Task<(long Revision, Dictionary<string, string> Definitions)> ReadAllAsync(ISqlSession session)
    {
        var rows = await session.QueryAsync<(long Revision, string? Pattern, string Definition)>(
            "SELECT revision, pattern, definition FROM tandem.state_rule_revision LEFT JOIN tandem.state_rule ON true"
        );
        return (
            rows[0].Revision,
            rows.Where(row => row.Pattern is not null).ToDictionary(row => row.Pattern!, row => row.Definition)
        );
    }

    /// <summary>Call this before a change. It also makes those who change rules take turns.</summary>
    public static Task ReviseAsync(UnitOfWork work) =>
        work.ExecuteAsync("UPDATE tandem.state_rule_revision SET revision = revision + 1");

    /// <summary>Returns true if the rule is new.</summary>
    public static Task<bool> SaveAsync(UnitOfWork work, string pattern, string definition) =>
        work.FirstOrDefaultAsync<bool>(
            """
            INSERT INTO tandem.state_rule (pattern, definition) VALUES (@pattern, @definition)
            ON CONFLICT (pattern) DO UPDATE SET definition = excluded.definition RETURNING xmax = 0
            """,
            new { pattern, definition }
        );

    public static async Task<bool> DeleteAsync(UnitOfWork work, string pattern) =>
        await work.ExecuteAsync("DELETE FROM tandem.state_rule WHERE pattern = @pattern", new { pattern }) > 0;
}
