namespace Tandem.Host;

/// <summary>Reads and changes the state rules that are defined over REST.</summary>
internal sealed class StateRuleEditor(Database database, StateRules rules, RuleCatalog catalog)
{
    public async Task<Page<StateRuleDefinition>> ListAsync(PageRequest page)
    {
        var (_, definitions) = await StateRuleStore.ReadAllAsync(database);
        return page.PageOf(definitions, rule => rule.Key)
            .Select(rule => TandemJson.Read<StateRuleDefinition>(rule.Value));
    }

    public async Task<StateRuleDefinition> GetAsync(string pattern) =>
        await FindAsync(database, pattern) ?? throw NoSuchRule(pattern);

    public static async Task<StateRuleDefinition?> FindAsync(ISqlSession session, string pattern)
    {
        var (_, definitions) = await StateRuleStore.ReadAllAsync(session);
        return definitions.TryGetValue(pattern, out var json) ? TandemJson.Read<StateRuleDefinition>(json) : null;
    }

    /// <summary>Returns true if the rule is new.</summary>
    public async Task<bool> SaveAsync(UnitOfWork work, string pattern, StateRuleDefinition definition)
    {
        var errors = new FieldErrors();
        if (definition.Pattern is not null && definition.Pattern != pattern)
        {
            errors.Add("pattern", "Must be the pattern in the route.");
        }

        var rule = definition.Compile(pattern, catalog, errors);
        errors.ThrowIfAny();

        // This locks out other changes first, so that two rules that are saved at once cannot form a cycle unseen.
        await StateRuleStore.IncrementRevisionAsync(work);
        rule.CheckCycles(await rules.ReadAllExceptStoredAsync(pattern, work), errors);
        errors.ThrowIfAny();

        return await StateRuleStore.SaveAsync(work, pattern, TandemJson.Write(definition with { Pattern = pattern }));
    }

    public static async Task DeleteAsync(UnitOfWork work, string pattern)
    {
        await StateRuleStore.IncrementRevisionAsync(work);
        if (!await StateRuleStore.DeleteAsync(work, pattern))
        {
            throw NoSuchRule(pattern);
        }
    }

    private static TandemException NoSuchRule(string pattern) => TandemException.NotFound("state rule", pattern);
}
