namespace Tandem.Host;

/// <summary>A state rule whose paths, functions and schema have been checked.</summary>
internal sealed class CompiledRule
{
    private const int MaxPaths = 100;
    private const int MaxHistory = 100_000;

    public CompiledRule(string pattern, StateRule rule, RuleCatalog catalog, ValueJson values, FieldErrors errors)
    {
        if (rule.Derived.Count > MaxPaths || rule.ReadOnly.Count > MaxPaths)
        {
            throw new TandemException(
                ErrorCodes.LimitExceeded,
                $"A rule has at most {MaxPaths} derived and {MaxPaths} read-only paths."
            );
        }

        errors.Add("pattern", Names.FindPatternError(pattern));
        errors.Add("history", Numbers.FindRangeError(rule.History, 0, MaxHistory));
        errors.Add("ttl", StatePolicy.FindTtlError(rule.Ttl));

        Pattern = pattern;
        History = rule.History;
        Ttl = rule.Ttl;
        Initial = rule.Initial is null ? null : values.Write(rule.Initial);
        Schema = rule.Schema.Count == 0 ? null : new CompiledSchema(rule.Schema, catalog, errors.Under("schema"));
        ReadOnly = [.. rule.ReadOnly.Select((path, index) => ParsePath(path, $"readOnly.{index}", errors))];
        Derived = [.. rule.Derived.Select(derived => CompileDerived(derived.Key, derived.Value, values, errors))];
        Errors = errors;
    }

    public string Pattern { get; }

    /// <summary>The initial value as JSON.</summary>
    public string? Initial { get; }

    public CompiledSchema? Schema { get; }

    public DocumentPath[] ReadOnly { get; }

    public DerivedValue[] Derived { get; }

    public int? History { get; }

    public TimeSpan? Ttl { get; }

    /// <summary>
    /// What is wrong with the rule. Even a stored rule can have errors, since it may name a custom validation rule that
    /// this node lacks.
    /// </summary>
    public FieldErrors Errors { get; }

    /// <summary>
    /// Adds the cycles that this rule would form, alone or with the rules that can apply to the same key.
    /// </summary>
    public void CheckCycles(IEnumerable<CompiledRule> rules, FieldErrors errors)
    {
        // A path that could not be parsed stands as the root, which would show cycles that are not there.
        if (errors.HasErrors)
        {
            return;
        }

        var overlapping = rules.Where(rule => rule != this && Names.PatternsOverlap(Pattern, rule.Pattern));
        List<DerivedValue> allDerived = [.. Derived, .. overlapping.SelectMany(rule => rule.Derived)];
        foreach (var value in Derived)
        {
            if (value.FindCycle(allDerived) is { } cycle)
            {
                errors.Add($"derived.{value.Target}", $"The derived values form a cycle: {cycle}.");
            }
        }
    }

    private static DerivedValue CompileDerived(string path, Derivation derivation, ValueJson values, FieldErrors errors)
    {
        var field = $"derived.{path}";
        var target = ParsePath(path, field, errors);
        var inputs = derivation.Inputs.SelectArray(input => ParsePath(input, field, errors));
        return new DerivedValue(target, inputs, derivation, values);
    }

    /// <summary>
    /// Returns the root after adding to <paramref name="errors"/>, so that the rest can be checked too.
    /// </summary>
    private static DocumentPath ParsePath(string path, string field, FieldErrors errors)
    {
        var error = path == "" ? "A path cannot be empty." : CompiledSchema.FindPathError(path);
        if (error is not null)
        {
            errors.Add(field, error);
            return DocumentPath.Root;
        }

        return CompiledSchema.ParsePath(path);
    }
}
