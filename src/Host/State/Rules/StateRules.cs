namespace Tandem.Host;

/// <summary>
/// The state rules in force: those that this node's code declares, and those that are stored in the database.
/// </summary>
internal sealed class StateRules
{
    // No stored revision is negative, so the first write reads the stored rules.
    private const long NotReadYet = -1;

    private readonly RuleCatalog _catalog;
    private readonly CompiledRule[] _declared;
    private readonly StateMiddleware[] _middleware;

    public StateRules(
        IEnumerable<StateRuleRegistration> registrations,
        IEnumerable<StateMiddleware> middleware,
        RuleCatalog catalog,
        ValueJson values
    )
    {
        _catalog = catalog;
        _middleware = [.. middleware];
        _declared = registrations
            .Select(declared => new CompiledRule(declared.Pattern, declared.Rule, catalog, values, new FieldErrors()))
            .ToArray();
        CheckDeclaredRules();
        Cached = new RuleSet(NotReadYet, _declared, _middleware);
    }

    /// <summary>The rules as this node last read them, which may be outdated.</summary>
    public RuleSet Cached { get; private set; }

    /// <summary>The cached rules if they have this revision, and otherwise the newest.</summary>
    public async ValueTask<RuleSet> AtRevisionAsync(long revision, ISqlSession session)
    {
        var rules = Cached;
        if (rules.Revision != revision)
        {
            rules = await ReadAsync(session);
            Cached = rules;
        }

        return rules;
    }

    /// <summary>The rules that stay in force when the stored rule of a pattern is replaced.</summary>
    public async Task<List<CompiledRule>> ReadAllExceptStoredAsync(string pattern, ISqlSession session)
    {
        var ruleSet = await ReadAsync(session);
        return [.. ruleSet.Rules.Where(rule => rule.Pattern != pattern || _declared.Contains(rule))];
    }

    private void CheckDeclaredRules()
    {
        foreach (var rule in _declared)
        {
            rule.CheckCycles(_declared, rule.Errors);
            if (rule.Errors.HasErrors)
            {
                throw new TandemException(
                    ErrorCodes.InvalidSettings,
                    $"The state rule '{rule.Pattern}' cannot be added. {rule.Errors.ToException().Message}"
                );
            }
        }
    }

    private async Task<RuleSet> ReadAsync(ISqlSession session)
    {
        var (revision, definitions) = await StateRuleStore.ReadAllAsync(session);
        List<CompiledRule> rules = [.. _declared];
        foreach (var (pattern, json) in definitions)
        {
            var definition = TandemJson.Read<StateRuleDefinition>(json);
            rules.Add(definition.Compile(pattern, _catalog, new FieldErrors()));
        }

        return new RuleSet(revision, [.. rules], _middleware);
    }
}
