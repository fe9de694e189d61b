using System.Collections.Concurrent;

namespace Tandem.Host;

/// <summary>The state rules and middleware at one revision.</summary>
internal sealed record RuleSet(long Revision, CompiledRule[] Rules, StateMiddleware[] Middleware)
{
    private const int MaxCachedPolicies = 1000;

    // Cached by the patterns that match and not by key, since many keys have those in common.
    private readonly ConcurrentDictionary<string, StatePolicy> _policies = new();

    public StatePolicy PolicyFor(string key)
    {
        var rules = Array.FindAll(Rules, rule => Names.Matches(rule.Pattern, key));
        var middleware = Array.FindAll(Middleware, step => Names.Matches(step.Pattern, key));
        var patterns = rules.Select(rule => rule.Pattern).Concat(middleware.Select(step => step.Pattern));
        var cacheKey = string.Join(',', patterns);
        if (_policies.TryGetValue(cacheKey, out var cached))
        {
            return cached;
        }

        var policy = new StatePolicy(rules, middleware);
        if (_policies.Count < MaxCachedPolicies)
        {
            _policies[cacheKey] = policy;
        }

        return policy;
    }
}
