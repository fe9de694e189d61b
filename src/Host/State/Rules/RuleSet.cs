using System.Collections.Concurrent;

namespace Tandem.Host;

/// <summary>The rules at one revision.</summary>
internal sealed record RuleSet(long Revision, CompiledRule[] Rules, StateMiddleware[] Middleware)
{
    private const int MostPolicies = 1000;

    // By the patterns that match, which many keys have in common.
    private readonly ConcurrentDictionary<string, StatePolicy> _policies = new();

    public StatePolicy For(string key)
    {
        var rules = Array.FindAll(Rules, rule => Names.Matches(rule.Pattern, key));
        var middleware = Array.FindAll(Middleware, step => Names.Matches(step.Pattern, key));
        var patterns = string.Join(
            ',',
            rules.Select(rule => rule.Pattern).Concat(middleware.Select(step => step.Pattern))
        );
        return _policies.TryGetValue(patterns, out var known) ? known
            : _policies.Count < MostPolicies ? _policies[patterns] = new(rules, middleware)
            : new(rules, middleware);
    }
}
