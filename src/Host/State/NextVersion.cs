using System.Text;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>What an edit makes of a locked document under its rules, before that is written.</summary>
internal sealed class NextVersion
{
    private readonly StateRow _current;
    private readonly StateEdit _edit;
    private readonly StatePolicy _policy;

    public NextVersion(StateRow current, StateEdit edit, StatePolicy policy)
    {
        _current = current;
        _edit = edit;
        _policy = policy;
        if (StatePolicy.TtlProblem(edit.Ttl) is { } problem)
        {
            throw FieldErrors.Single("ttl", problem);
        }

        edit.Expected.Check(current);

        edit.Ticket?.HoldDocument(WeightOf(current.Value));
        var exists = current.Value is not null;
        Before = exists ? TandemJson.Node(current.Value!) : null;
        Draft = edit.Apply(exists ? Draft.Of(TandemJson.Node(current.Value!)) : new(false, policy.Initial()), policy);
        if (Draft.Exists)
        {
            policy.Protect(
                exists ? Draft.Of(Before) : new(false, edit.Replaces ? null : policy.Initial()),
                Draft.Value,
                edit.Targets.Append(edit.Path)
            );
        }

        Revise(Draft);
    }

    public JsonNode? Before { get; }

    public Draft Draft { get; private set; }

    public static string Serialize(JsonNode? value, Limits limits)
    {
        if (JsonComparison.DepthOf(value) > limits.Nesting)
        {
            throw Limits.Exceeded(
                ErrorCodes.LimitExceeded,
                "The document's nesting",
                limits.Nesting,
                nameof(Limits.Nesting)
            );
        }

        var json = TandemJson.Write(value);
        return Encoding.UTF8.GetByteCount(json) <= limits.DocumentBytes
            ? json
            : throw Limits.Exceeded(
                ErrorCodes.TooLarge,
                "The document's size in bytes",
                limits.DocumentBytes,
                nameof(Limits.DocumentBytes)
            );
    }

    public void Revise(Draft draft) => Draft = draft.Exists ? Draft.Of(_policy.Derive(draft.Value)) : draft;

    public WrittenVersion WriteTo(LockedState state, Limits limits)
    {
        if (state.Current.Version != _current.Version)
        {
            throw new InvalidOperationException(
                $"Middleware or a rule wrote to the document '{_current.Key}' while deciding about a write to it. Change the StateChange's Value instead."
            );
        }

        state.Advance(
            Draft.Exists ? Serialize(Draft.Value, limits) : null,
            new(_policy.History, _edit.Ttl ?? _policy.Ttl, KeepsExpiry: !_edit.Replaces || _edit.KeepsExpiry),
            Draft.Exists && _current.Value is not null ? JsonComparison.ChangedPaths(Before, Draft.Value) : null
        );
        return new(state.Current, IsNew: _current.Value is null);
    }

    // Punctuation tells the number of values well enough without parsing. Each is parsed twice, and an object or array costs as much as three.
    public static long WeightOf(ReadOnlySpan<char> json) =>
        2L * (json.Count(',') + (2L * (json.Count('{') + json.Count('['))));
}
