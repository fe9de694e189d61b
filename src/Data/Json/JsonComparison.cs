using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Data;

/// <summary>Compares and measures JSON values.</summary>
internal static class JsonComparison
{
    /// <summary>Equality as JSON Patch defines it: member order and the spelling of numbers do not count.</summary>
    public static bool AreEqual(JsonNode? a, JsonNode? b)
    {
        try
        {
            return JsonNode.DeepEquals(a, b);
        }
        catch (ArgumentOutOfRangeException)
        {
            // DeepEquals throws for a number whose exponent does not fit 32 bits.
            return TandemJson.Write(a) == TandemJson.Write(b);
        }
    }

    /// <summary>
    /// The JSON Pointers of what differs. An object or array with many changes is listed in place of all of them.
    /// </summary>
    public static List<string> ChangedPaths(JsonNode? before, JsonNode? after)
    {
        var collector = new ChangeCollector();
        collector.Compare(before, after);
        return collector.Pointers;
    }

    public static int DepthOf(JsonNode? node) =>
        node switch
        {
            JsonObject members => 1 + members.Select(member => DepthOf(member.Value)).DefaultIfEmpty().Max(),
            JsonArray items => 1 + items.Select(DepthOf).DefaultIfEmpty().Max(),
            _ => 0,
        };

    public static JsonValueKind KindOf(JsonNode? node) => node?.GetValueKind() ?? JsonValueKind.Null;

    /// <summary>Walks two documents side by side, and notes where they differ.</summary>
    private sealed class ChangeCollector
    {
        private const int MaxChangesPerContainer = 32;

        private readonly List<string> _currentPath = [];

        public List<string> Pointers { get; } = [];

        public void Compare(JsonNode? before, JsonNode? after)
        {
            var start = Pointers.Count;
            if (before is JsonObject oldMembers && after is JsonObject newMembers)
            {
                CompareMembers(oldMembers, newMembers, start);
            }
            else if (before is JsonArray oldItems && after is JsonArray newItems)
            {
                CompareItems(oldItems, newItems, start);
            }
            else if (!AreEqual(before, after))
            {
                AddCurrentPath();
            }

            if (HasTooManySince(start))
            {
                Pointers.RemoveRange(start, Pointers.Count - start);
                AddCurrentPath();
            }
        }

        private void CompareMembers(JsonObject before, JsonObject after, int start)
        {
            foreach (var (name, newValue) in after)
            {
                if (HasTooManySince(start))
                {
                    return;
                }

                if (before.TryGetPropertyValue(name, out var oldValue))
                {
                    CompareChild(name, oldValue, newValue);
                }
                else
                {
                    AddChild(name);
                }
            }

            foreach (var (name, _) in before)
            {
                if (HasTooManySince(start))
                {
                    return;
                }

                if (!after.ContainsKey(name))
                {
                    AddChild(name);
                }
            }
        }

        private void CompareItems(JsonArray before, JsonArray after, int start)
        {
            var count = Math.Max(before.Count, after.Count);
            for (var index = 0; index < count && !HasTooManySince(start); index++)
            {
                if (index < before.Count && index < after.Count)
                {
                    CompareChild(Numbers.Format(index), before[index], after[index]);
                }
                else
                {
                    AddChild(Numbers.Format(index));
                }
            }
        }

        private void CompareChild(string segment, JsonNode? before, JsonNode? after)
        {
            _currentPath.Add(segment);
            Compare(before, after);
            _currentPath.RemoveAt(_currentPath.Count - 1);
        }

        private void AddChild(string segment) => Pointers.Add(DocumentPath.PointerOf(_currentPath.Append(segment)));

        private void AddCurrentPath() => Pointers.Add(DocumentPath.PointerOf(_currentPath));

        private bool HasTooManySince(int start) => Pointers.Count - start > MaxChangesPerContainer;
    }
}
