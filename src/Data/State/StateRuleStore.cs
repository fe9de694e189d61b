namespace Tandem.Data;

/// <summary>
/// The state rules that were defined over REST. Every write of a document reads their revision, so that none obeys
/// outdated rules.
/// </summary>
internal static class StateRuleStore
{
    /// <summary>Each rule's JSON by its pattern, with the revision from the same snapshot.</summary>
    public static async Task<(long Revision, Dictionary<string, string> Definitions)> ReadAllAsync(ISqlSession session)
    {
        // Without any rule, the outer join still gives one row, for the revision.
        var rows = await session.QueryAsync<(long Revision, string? Pattern, string Definition)>(
            """
            SELECT revision, pattern, definition
            FROM tandem.state_rule_revision
            LEFT JOIN tandem.state_rule ON true
            """
        );
        var definitions = rows.Where(row => row.Pattern is not null)
            .ToDictionary(row => row.Pattern!, row => row.Definition);
        return (rows[0].Revision, definitions);
    }

    /// <summary>
    /// Call this before changing a rule. Its row lock also makes concurrent changes run one after another.
    /// </summary>
    public static Task IncrementRevisionAsync(UnitOfWork work) =>
        work.ExecuteAsync("UPDATE tandem.state_rule_revision SET revision = revision + 1");

    /// <summary>Returns true if the rule is new.</summary>
    public static Task<bool> SaveAsync(UnitOfWork work, string pattern, string definition) =>
        work.FirstOrDefaultAsync<bool>(
            """
            INSERT INTO tandem.state_rule (pattern, definition) VALUES (@pattern, @definition)
            ON CONFLICT (pattern) DO UPDATE SET definition = excluded.definition
            RETURNING xmax = 0
            """,
            new { pattern, definition }
        );

    /// <summary>Returns true if there was such a rule.</summary>
    public static async Task<bool> DeleteAsync(UnitOfWork work, string pattern) =>
        await work.ExecuteAsync("DELETE FROM tandem.state_rule WHERE pattern = @pattern", new { pattern }) > 0;
}
