namespace Tandem.Host;

/// <summary>A rule whose paths, functions and schema have been checked.</summary>
internal sealed class CompiledRule
{
    private const int MostPaths = 100;

    public CompiledRule(string pattern, StateRule rule, RuleCatalog catalog, ValueJson values, FieldErrors errors)
    {
        if (rule.Derived.Count > MostPaths || rule.ReadOnly.Count > MostPaths)
        {
            throw new TandemException(
                ErrorCodes.LimitExceeded,
                $"A rule has at most {MostPaths} derived and {MostPaths} read-only paths."
            );
        }

        errors.Add("pattern", Names.PatternProblem(pattern));
        errors.Add("history", Numbers.RangeProblem(rule.History, 0, 100_000));
        errors.Add("ttl", StatePolicy.TtlProblem(rule.Ttl));
        Pattern = pattern;
        History = rule.History;
        Ttl = rule.Ttl;
        Initial = rule.Initial is null ? null : values.Write(rule.Initial);
        Schema = rule.Schema.Count == 0 ? null : new(rule.Schema, catalog, errors.Under("schema"));
        ReadOnly = [.. rule.ReadOnly.Select((path, index) => PathOf(path, $"readOnly.{index}"))];
        Derived =
        [
            .. from derived in rule.Derived
            let name = $"derived.{derived.Key}"
            select new DerivedValue(
                PathOf(derived.Key, name),
                derived.Value.Inputs.SelectArray(input => PathOf(input, name)),
                derived.Value,
                values
            ),
        ];
        Flaws = errors;

        DocumentPath PathOf(string path, string name)
        {
            var problem = path == "" ? "A path cannot be empty." : CompiledSchema.PathProblem(path);
            errors.Add(name, problem);
            return problem is null ? CompiledSchema.ParsePath(path) : DocumentPath.Root;
        }
    }

    public string Pattern { get; }

    public string? Initial { get; }

    public CompiledSchema? Schema { get; }

    public DocumentPath[] ReadOnly { get; }

    public DerivedValue[] Derived { get; }

    public int? History { get; }

    public TimeSpan? Ttl { get; }

    /// <summary>A stored rule can name a custom validation rule that this node lacks.</summary>
    public FieldErrors Flaws { get; }

    /// <summary>Adds the cycles that this rule would form, alone or with the rules that can apply to the same key.</summary>
    public void CheckCycles(IEnumerable<CompiledRule> others, FieldErrors errors)
    {
        List<DerivedValue> all =
        [
            .. Derived,
            .. others
                .Where(other => other != this && Names.Intersect(Pattern, other.Pattern))
                .SelectMany(other => other.Derived),
        ];
        foreach (var value in errors.Any ? [] : Derived)
        {
            errors.Add(
                $"derived.{value.Target}",
                value.CycleAmong(all) is { } cycle ? $"The derived values form a cycle: {cycle}." : null
            );
        }
    }
}
