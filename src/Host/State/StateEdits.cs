using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>
/// What each kind of write does to a document. The write's own input is checked here, before any lock is taken.
/// </summary>
internal static class StateEdits
{
    /// <summary>
    /// An atomic action. A value of the kind <see cref="JsonValueKind.Undefined"/> means that none was given.
    /// </summary>
    public static StateEdit For(StateAction action, DocumentPath path, JsonElement value)
    {
        if (FindValueError(action, value) is { } error)
        {
            throw FieldErrors.Single("value", error);
        }

        if (action == StateAction.Reset)
        {
            return new StateEdit(path, (draft, policy) => policy.Reset(draft, path));
        }

        if (action == StateAction.Remove && value.ValueKind == JsonValueKind.Undefined)
        {
            if (path.IsRoot)
            {
                throw FieldErrors.Single("path", "Give the path to remove, or a value to remove from an array.");
            }

            return new StateEdit(path, (draft, _) => RemovePath(draft, path));
        }

        return new StateEdit(path, (draft, _) => ApplyAction(draft, action, path, value))
        {
            Replaces = action == StateAction.Set && path.IsRoot,
        };
    }

    /// <summary>Writes the value of a past version.</summary>
    public static StateEdit Restore(JsonNode? value) =>
        new(DocumentPath.Root, (_, _) => Draft.Of(value?.DeepClone())) { Replaces = true, KeepsExpiry = true };

    public static StateEdit Delete(string key, DocumentPath path) =>
        new(path, (draft, _) => ApplyDelete(draft, key, path));

    public static StateEdit Patch(string key, JsonElement operations, Limits limits)
    {
        var patch = new JsonPatch(operations, limits);
        return new StateEdit(DocumentPath.Root, (draft, _) => ApplyPatch(draft, key, patch))
        {
            Targets = [.. patch.Targets],
        };
    }

    public static StateEdit Merge(JsonElement patch) =>
        new(DocumentPath.Root, (draft, _) => Draft.Of(MergePatch.Apply(draft.Value, patch)));

    private static string? FindValueError(StateAction action, JsonElement value)
    {
        var kind = value.ValueKind;
        if (kind == JsonValueKind.Undefined)
        {
            return action is StateAction.Set or StateAction.Append ? "This is required." : null;
        }

        if (action is StateAction.Increment or StateAction.Decrement && kind != JsonValueKind.Number)
        {
            return $"Must be a number; this is {TandemJson.Describe(kind)}.";
        }

        if (action is StateAction.Toggle or StateAction.Reset && kind != JsonValueKind.Null)
        {
            return $"The action {EnumNames.Of(action)} takes no value. Use set.";
        }

        return null;
    }

    private static Draft ApplyDelete(Draft draft, string key, DocumentPath path)
    {
        if (!draft.Exists)
        {
            throw StateErrors.NoSuchDocument(key);
        }

        if (path.IsRoot)
        {
            return Draft.Deleted;
        }

        if (!path.Remove(draft.Value))
        {
            throw StateErrors.NothingAt(key, path);
        }

        return draft;
    }

    private static Draft ApplyPatch(Draft draft, string key, JsonPatch patch)
    {
        // A missing document can be patched only if its rule has an initial value.
        if (!draft.Exists && draft.Value is null)
        {
            throw StateErrors.NoSuchDocument(key);
        }

        return Draft.Of(patch.ApplyTo(draft.Value));
    }

    private static Draft ApplyAction(Draft draft, StateAction action, DocumentPath path, JsonElement value)
    {
        path.TryGet(draft.Value, out var current);
        var next = action switch
        {
            StateAction.Set => TandemJson.ParseNode(value),
            StateAction.Increment => Add(current, AmountOf(value), path),
            StateAction.Decrement => Add(current, -AmountOf(value), path),
            StateAction.Toggle => Toggle(current, path),
            StateAction.Append => Append(current, value, path),
            _ => RemoveItems(current, value, path),
        };

        // An array that was there has been changed in place. A node cannot be added to its document a second time.
        if (next is not null && next == current)
        {
            return Draft.Of(draft.Value);
        }

        return Draft.Of(path.Set(draft.Value, next));
    }

    // Like every action, this creates a missing document.
    private static Draft RemovePath(Draft draft, DocumentPath path)
    {
        path.Remove(draft.Value);
        return draft.Exists ? draft : Draft.Of(draft.Value ?? new JsonObject());
    }

    private static ExactNumber AmountOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.Undefined ? new ExactNumber(1, 0) : ExactNumber.Parse(value.GetRawText());

    private static JsonNode Add(JsonNode? current, ExactNumber amount, DocumentPath path)
    {
        if (current is null)
        {
            return amount.ToNode();
        }

        if (current.GetValueKind() != JsonValueKind.Number)
        {
            throw WrongKind(current, path, "a number");
        }

        var sum = ExactNumber.Of(current)!.Value + amount;
        return sum.ToNode();
    }

    private static JsonNode Toggle(JsonNode? current, DocumentPath path) =>
        current?.GetValueKind() switch
        {
            null or JsonValueKind.False => true,
            JsonValueKind.True => false,
            _ => throw WrongKind(current, path, "a boolean"),
        };

    private static JsonArray Append(JsonNode? current, JsonElement value, DocumentPath path)
    {
        var items = RequireArray(current, path);
        items.Add(TandemJson.ParseNode(value));
        return items;
    }

    private static JsonArray RemoveItems(JsonNode? current, JsonElement value, DocumentPath path)
    {
        var items = RequireArray(current, path);
        var unwanted = TandemJson.ParseNode(value);
        items.RemoveAll(item => JsonComparison.AreEqual(item, unwanted));
        return items;
    }

    /// <summary>The array that is there, or a new one if nothing is.</summary>
    private static JsonArray RequireArray(JsonNode? current, DocumentPath path)
    {
        if (current is null)
        {
            return [];
        }

        if (current.GetValueKind() != JsonValueKind.Array)
        {
            throw WrongKind(current, path, "an array");
        }

        return current.AsArray();
    }

    private static TandemException WrongKind(JsonNode value, DocumentPath path, string expected)
    {
        var subject = path.IsRoot ? "The document" : $"The value at '{path}'";
        var actual = TandemJson.Describe(value.GetValueKind());
        return new TandemException(ErrorCodes.StateConflict, $"{subject} is {actual}, not {expected}.");
    }
}
