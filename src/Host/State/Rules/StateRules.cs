namespace Tandem.Host;

/// <summary>The rules in this node's code and in the database.</summary>
internal sealed class StateRules
{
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
        _declared =
        [
            .. registrations.Select(declared => new CompiledRule(
                declared.Pattern,
                declared.Rule,
                catalog,
                values,
                new()
            )),
        ];
        foreach (var rule in _declared)
        {
            rule.CheckCycles(_declared, rule.Flaws);
            if (rule.Flaws.Any)
            {
                throw new TandemException(
                    ErrorCodes.InvalidSettings,
                    $"The state rule '{rule.Pattern}' cannot be added. {rule.Flaws.ToException().Message}"
                );
            }
        }

        Known = new(-1, _declared, _middleware);
    }

    /// <summary>The rules as this node last saw them.</summary>
    public RuleSet Known { get; private set; }

    public async ValueTask<RuleSet> AtAsync(long revision, ISqlSession session) =>
        Known is var known && known.Revision == revision ? known : Known = await ReadAsync(session);

    /// <summary>Returns true if the rule is new.</summary>
    public async Task<bool> SaveAsync(UnitOfWork work, string pattern, StateRuleDefinition definition)
    {
        var errors = new FieldErrors();
        errors.Add("pattern", (definition.Pattern ?? pattern) == pattern ? null : "Must be the pattern in the route.");
        var rule = definition.Compile(pattern, _catalog, errors);
        errors.ThrowIfAny();

        await StateRuleStore.ReviseAsync(work);
        rule.CheckCycles(
            (await ReadAsync(work)).Rules.Where(other => other.Pattern != pattern || _declared.Contains(other)),
            errors
        );
        errors.ThrowIfAny();
        return await StateRuleStore.SaveAsync(work, pattern, TandemJson.Write(definition with { Pattern = pattern }));
    }

    private async Task<RuleSet> ReadAsync(ISqlSession session)
    {
        var (revision, definitions) = await StateRuleStore.ReadAllAsync(session);
        return new(
            revision,
            [
                .. _declared,
                .. definitions.Select(stored =>
                    TandemJson.Read<StateRuleDefinition>(stored.Value).Compile(stored.Key, _catalog, new())
                ),
            ],
            _middleware
        );
    }
}
