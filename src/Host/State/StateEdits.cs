using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>What each kind of write does to a document. The write's own input is checked here, before any lock is taken.</summary>
internal static class StateEdits
{
    public static StateEdit For(StateAction action, DocumentPath path, JsonElement value)
    {
        var hasValue = value.ValueKind != JsonValueKind.Undefined;
        var problem = action switch
        {
            StateAction.Set or StateAction.Append when !hasValue => "This is required.",
            StateAction.Increment or StateAction.Decrement when hasValue && value.ValueKind != JsonValueKind.Number =>
                $"Must be a number; this is {TandemJson.Describe(value.ValueKind)}.",
            StateAction.Toggle or StateAction.Reset when hasValue && value.ValueKind != JsonValueKind.Null =>
                $"The action {Words.Of(action)} takes no value. Use set.",
            _ => null,
        };
        return problem is not null ? throw FieldErrors.Single("value", problem)
            : action == StateAction.Reset ? new(path, (draft, policy) => policy.Reset(draft, path))
            : action != StateAction.Remove || hasValue
                ? new(path, (draft, _) => Act(draft, action, path, value))
                {
                    Replaces = action == StateAction.Set && path.IsRoot,
                }
            : path.IsRoot
                ? throw FieldErrors.Single("path", "Give the path to remove, or a value to remove from an array.")
            : new(path, (draft, _) => Without(draft, path));
    }

    public static StateEdit Replace(JsonNode? value) =>
        new(DocumentPath.Root, (_, _) => Draft.Of(value?.DeepClone())) { Replaces = true, KeepsExpiry = true };

    public static StateEdit Delete(string key, DocumentPath path) => new(path, (draft, _) => !draft.Exists
                ? throw TandemException.NotFound("document", key)
            : path.IsRoot ? default
            : path.Remove(draft.Value) ? draft
            : throw NothingAt(key, path));

    public static StateEdit Patch(string key, JsonElement operations, Limits limits)
    {
        var patch = new JsonPatch(operations, limits);
        return new(DocumentPath.Root, (draft, _) =>
            draft is { Exists: false, Value: null }
                ? throw TandemException.NotFound("document", key)
                : Draft.Of(patch.ApplyTo(draft.Value))
        )
        {
            Targets = [.. patch.Targets],
        };
    }

    public static StateEdit Merge(JsonElement patch) =>
        new(DocumentPath.Root, (draft, _) => Draft.Of(MergePatch.Apply(draft.Value, patch)));

    public static TandemException NothingAt(string key, DocumentPath path) =>
        new(ErrorCodes.NotFound, $"The document '{key}' has nothing at '{path}'.");

    private static Draft Act(Draft draft, StateAction action, DocumentPath path, JsonElement value)
    {
        path.TryGet(draft.Value, out var current);
        var next = action switch
        {
            StateAction.Set => TandemJson.Node(value),
            StateAction.Increment => Add(current, Amount(value), path),
            StateAction.Decrement => Add(current, -Amount(value), path),
            StateAction.Toggle => current is null
                || Expect(current, path, "a boolean", JsonValueKind.True, JsonValueKind.False).GetValueKind()
                    == JsonValueKind.False,
            StateAction.Append => ChangeArray(current, path, items => items.Add(TandemJson.Node(value))),
            _ => ChangeArray(current, path, items => RemoveAll(items, TandemJson.Node(value))),
        };
        return Draft.Of(next is not null && next == current ? draft.Value : path.Set(draft.Value, next));
    }

    private static Draft Without(Draft draft, DocumentPath path)
    {
        path.Remove(draft.Value);
        return draft.Exists ? draft : Draft.Of(draft.Value ?? new JsonObject());
    }

    private static void RemoveAll(JsonArray items, JsonNode? unwanted) =>
        items.RemoveAll(item => JsonComparison.AreEqual(item, unwanted));

    private static ExactNumber Amount(JsonElement value) =>
        value.ValueKind == JsonValueKind.Undefined ? new(1, 0) : ExactNumber.Parse(value.GetRawText());

    private static JsonNode Add(JsonNode? current, ExactNumber amount, DocumentPath path) =>
        (
            current is null
                ? amount
                : ExactNumber.Of(Expect(current, path, "a number", JsonValueKind.Number))!.Value + amount
        ).ToNode();

    private static JsonArray ChangeArray(JsonNode? current, DocumentPath path, Action<JsonArray> change)
    {
        var items = current is null ? [] : Expect(current, path, "an array", JsonValueKind.Array).AsArray();
        change(items);
        return items;
    }

    private static JsonNode Expect(
        JsonNode value,
        DocumentPath path,
        string wanted,
        params ReadOnlySpan<JsonValueKind> kinds
    ) =>
        kinds.Contains(value.GetValueKind())
            ? value
            : throw new TandemException(
                ErrorCodes.StateConflict,
                $"{(path.IsRoot ? "The document" : $"The value at '{path}'")} is {TandemJson.Describe(value.GetValueKind())}, not {wanted}."
            );
}
