using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Host;

/// <summary>Checks a caller's JSON merge patch, and applies it to the bindable properties of a state.</summary>
internal static class ComponentPatch
{
    private const int MaxQuotedNameLength = 80;

    /// <summary>The check that needs no state, and so runs before the instance is locked.</summary>
    public static void RequireOnlyBindableMembers(ComponentDefinition definition, JsonElement patch)
    {
        if (patch.ValueKind != JsonValueKind.Object)
        {
            throw FieldErrors.Single("", "A patch of a component is an object.");
        }

        var errors = new FieldErrors();
        foreach (var member in patch.EnumerateObject())
        {
            if (FindBindable(definition, member.Name) is null)
            {
                var suggestions = Spelling.Suggest(member.Name, definition.Bindable.Select(property => property.Name));
                var field = StorableText.Truncate(member.Name, MaxQuotedNameLength);
                errors.Add(field, "This is no bindable property.", suggestions);
            }
        }

        errors.ThrowIfAny();
    }

    /// <summary>Returns the new state. The patch must have passed <see cref="RequireOnlyBindableMembers"/>.</summary>
    public static object Apply(LiveComponent live, JsonElement patch)
    {
        var definition = live.Instance.Definition;
        var values = definition.Values;
        var errors = new FieldErrors();
        var state = JsonSerializer.SerializeToNode(live.State, definition.StateType, values.Stored)!.AsObject();

        // The patch is checked on the part of the state that callers can set, so that it cannot reach the rest.
        var settable = JsonSerializer.SerializeToNode(live.State, definition.StateType, values.Input)!.AsObject();
        foreach (var member in patch.EnumerateObject())
        {
            var property = FindBindable(definition, member.Name)!;
            if (member.Value.ValueKind == JsonValueKind.Null && !IsNullable(property))
            {
                // It gets its initial value back below.
                state.Remove(property.Name);
                continue;
            }

            state[property.Name] = MergePatch.Apply(state[property.Name], member.Value);
            CheckMember(member.Value, property, settable, values, errors);
        }

        errors.ThrowIfAny();
        live.AddMissingProperties(state);
        return state.Deserialize(definition.StateType, values.Stored)!;
    }

    /// <summary>Checks one property's patch by itself, and then the value that it would give.</summary>
    private static void CheckMember(
        JsonElement patch,
        JsonPropertyInfo property,
        JsonObject settable,
        ValueJson values,
        FieldErrors errors
    )
    {
        var errorsBefore = errors.All.Count;
        var propertyErrors = errors.Under(property.Name);
        JsonBinder.CheckPatch(patch, property.PropertyType, propertyErrors, values.Input);
        if (errors.All.Count > errorsBefore)
        {
            return;
        }

        if (MergePatch.Apply(settable[property.Name], patch) is { } merged)
        {
            JsonBinder.Bind(TandemJson.ToElement(merged), property.PropertyType, propertyErrors, values.Input);
        }
    }

    private static JsonPropertyInfo? FindBindable(ComponentDefinition definition, string name) =>
        Array.Find(definition.Bindable, property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static bool IsNullable(JsonPropertyInfo property) =>
        property.AssociatedParameter?.IsNullable ?? property.IsSetNullable;
}
