using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>
/// All the rules that match one key, as one. Every rule's schema, read-only paths and derived values hold; the initial value,
/// the history and the TTL come from the most specific rule that has them.
/// </summary>
internal sealed class StatePolicy
{
    private const int UsualHistory = 50;

    private readonly string? _initial;
    private readonly CompiledSchema[] _schemas;
    private readonly DocumentPath[] _readOnly;
    private readonly List<DerivedValue> _derived;
    private readonly string? _flaw;

    public StatePolicy(IEnumerable<CompiledRule> matching, StateMiddleware[] middleware)
    {
        var rules = matching
            .OrderByDescending(rule => rule.Pattern.Count(c => c != '*'))
            .ThenBy(rule => rule.Pattern.Length)
            .ToList();
        var derived = DerivedValue.InOrder(
            rules.SelectMany(rule => rule.Derived).DistinctBy(value => value.Target.Pointer)
        );
        _initial = rules.Select(rule => rule.Initial).FirstOrDefault(initial => initial is not null);
        _schemas = [.. rules.Select(rule => rule.Schema).OfType<CompiledSchema>()];
        _readOnly = [.. rules.SelectMany(rule => rule.ReadOnly)];
        _derived = derived ?? [];
        _flaw =
            derived is null
                ? $"The derived values of the state rules {string.Join(", ", rules.Select(rule => $"'{rule.Pattern}'"))} form a cycle."
            : rules.Find(rule => rule.Flaws.Any) is { } flawed
                ? $"This node cannot apply the state rule '{flawed.Pattern}'. {flawed.Flaws.ToException().Message}"
            : null;
        History = rules.Select(rule => rule.History).FirstOrDefault(history => history is not null) ?? UsualHistory;
        Ttl = rules.Select(rule => rule.Ttl).FirstOrDefault(ttl => ttl is not null);
        Middleware = middleware;
        IsPlain = middleware.Length + _schemas.Length == 0 && _derived.TrueForAll(value => value.Derivation.IsBuiltIn);
    }

    public int History { get; }

    public TimeSpan? Ttl { get; }

    public StateMiddleware[] Middleware { get; }

    /// <summary>Nothing here needs the writer's scope or can take long.</summary>
    public bool IsPlain { get; }

    public static string? TtlProblem(TimeSpan? ttl) =>
        Durations.RangeProblem(ttl, TimeSpan.FromMilliseconds(1), Durations.Longest);

    public JsonNode? Initial() => _initial is null ? null : TandemJson.Node(_initial);

    /// <summary>Read-only values stay as they are.</summary>
    public Draft Reset(Draft draft, DocumentPath path)
    {
        var kept = (draft.Exists ? _readOnly : [])
            .SelectMany(pattern => pattern.Expand(draft.Value))
            .Where(place => place.IsWithin(path) && place.TryGet(draft.Value, out _))
            .ToList();
        var old = kept.Count == 0 ? null : draft.Value!.DeepClone();
        var document = (JsonNode?)(draft.Value ?? new JsonObject());
        if (path.TryGet(Initial() ?? new JsonObject(), out var initial))
        {
            document = path.Set(document, initial?.DeepClone());
        }
        else
        {
            path.Remove(document);
        }

        return Draft.Of(kept.Aggregate(document, (result, place) => Carry(old, result, place.Segments, 0)));
    }

    /// <summary>Refuses a write that aims at a derived value or changes a read-only one.</summary>
    public void Protect(Draft before, JsonNode? after, IEnumerable<DocumentPath> aims)
    {
        if (_readOnly.Length + _derived.Count == 0)
        {
            return;
        }

        var errors = new FieldErrors();
        foreach (var aim in aims.Where(IsDerived))
        {
            errors.Add(aim.ToString(), "This value is derived from others, so it cannot be written.");
        }
        foreach (
            var path in _readOnly.SelectMany(pattern => pattern.Expand(before.Value)).Where(path => !IsDerived(path))
        )
        {
            errors.Add(
                path.ToString(),
                (before.Exists || path.TryGet(before.Value, out _)) && path.Differs(before.Value, after)
                    ? "This is read-only."
                    : null
            );
        }

        errors.ThrowIfAny();
    }

    public JsonNode? Derive(JsonNode? document) =>
        _flaw is not null
            ? throw new TandemException(ErrorCodes.InvalidSettings, _flaw)
            : _derived.Aggregate(document, (result, value) => value.ApplyTo(result));

    public async ValueTask ValidateAsync(JsonNode? document, IServiceProvider services)
    {
        var errors = new FieldErrors();
        foreach (var schema in _schemas)
        {
            await schema.CheckAsync(document, null, services, errors);
        }

        errors.ThrowIfAny();
    }

    // Copies one value to the same place in another document. An array on the way stays one, and its items keep their positions.
    private static JsonNode? Carry(JsonNode? from, JsonNode? to, IReadOnlyList<string> path, int depth)
    {
        if (depth == path.Count)
        {
            return from?.DeepClone();
        }

        if (from is not JsonArray source)
        {
            var members = to as JsonObject ?? [];
            members[path[depth]] = Carry(from![path[depth]], members[path[depth]], path, depth + 1);
            return members;
        }

        var items = to as JsonArray ?? [];
        var index = DocumentPath.IndexOf(path[depth])!.Value;
        while (items.Count <= index)
        {
            items.Add(source[items.Count] is JsonObject ? new JsonObject() : null);
        }

        if (Carry(source[index], items[index], path, depth + 1) is var item && item != items[index])
        {
            items[index] = item;
        }

        return items;
    }

    private bool IsDerived(DocumentPath path) => _derived.Exists(value => path.IsWithin(value.Target));
}
