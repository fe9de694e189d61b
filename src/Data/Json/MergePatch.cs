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
            return TandemJson.Node(patch);
        }

        // Removing members one by one would shift the rest each time.
        var removed = patch
            .EnumerateObject()
            .Where(member => member.Value.ValueKind == JsonValueKind.Null)
            .Select(member => member.Name)
            .ToHashSet();
        var members = target as JsonObject ?? [];
        if (removed.Count > 0)
        {
            var kept = members.Where(member => !removed.Contains(member.Key)).ToList();
            members.Clear();
            kept.ForEach(members.Add);
        }

        foreach (var member in patch.EnumerateObject().Where(member => member.Value.ValueKind != JsonValueKind.Null))
        {
            members[member.Name] = Apply(members[member.Name], member.Value);
        }

        return members;
    }
}
