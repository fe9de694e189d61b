using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Data;

/// <summary>JSON Merge Patch, RFC 7396.</summary>
internal static class MergePatch
{
    /// <summary>Changes the target in place where it can, and returns the result.</summary>
    public static JsonNode? Apply(JsonNode? target, JsonElement patch)
    {
        if (patch.ValueKind != JsonValueKind.Object)
        {
            return TandemJson.ParseNode(patch);
        }

        var members = target as JsonObject ?? [];
        RemoveMembersSetToNull(members, patch);
        foreach (var member in patch.EnumerateObject())
        {
            if (member.Value.ValueKind != JsonValueKind.Null)
            {
                members[member.Name] = Apply(members[member.Name], member.Value);
            }
        }

        return members;
    }

    private static void RemoveMembersSetToNull(JsonObject members, JsonElement patch)
    {
        var removedNames = patch
            .EnumerateObject()
            .Where(member => member.Value.ValueKind == JsonValueKind.Null)
            .Select(member => member.Name)
            .ToHashSet();
        if (removedNames.Count == 0)
        {
            return;
        }

        // The object is refilled, since removing members one by one would shift the rest each time.
        var kept = members.Where(member => !removedNames.Contains(member.Key)).ToList();
        members.Clear();
        foreach (var member in kept)
        {
            members.Add(member);
        }
    }
}
