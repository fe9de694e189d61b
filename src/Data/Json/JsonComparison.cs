using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Data;

internal static class JsonComparison
{
    private const int MostPaths = 32;

    /// <summary>Equality as JSON Patch defines it: member order and the spelling of numbers do not count.</summary>
    public static bool AreEqual(JsonNode? a, JsonNode? b)
    {
        try
        {
            return JsonNode.DeepEquals(a, b);
        }
        catch (ArgumentOutOfRangeException)
        {
            // An exponent that does not fit 32 bits.
            return TandemJson.Write(a) == TandemJson.Write(b);
        }
    }

    /// <summary>The JSON Pointers of what differs. Where very much differs beneath a value, the value stands for all of it.</summary>
    public static List<string> ChangedPaths(JsonNode? before, JsonNode? after)
    {
        List<string> paths = [];
        Collect(before, after, [], paths);
        return paths;
    }

    public static int DepthOf(JsonNode? node) =>
        node switch
        {
            JsonObject members => 1 + members.Select(member => DepthOf(member.Value)).DefaultIfEmpty().Max(),
            JsonArray items => 1 + items.Select(DepthOf).DefaultIfEmpty().Max(),
            _ => 0,
        };

    public static JsonValueKind KindOf(JsonNode? node) => node?.GetValueKind() ?? JsonValueKind.Null;

    private static void Collect(JsonNode? before, JsonNode? after, List<string> here, List<string> paths)
    {
        var first = paths.Count;
        switch (before, after)
        {
            case (JsonObject old, JsonObject members):
                foreach (var (name, value) in members.TakeWhile(_ => HasRoom()))
                {
                    Visit(name, old.TryGetPropertyValue(name, out var oldValue), oldValue, value);
                }

                foreach (
                    var (name, _) in old.Where(member => !members.ContainsKey(member.Key)).TakeWhile(_ => HasRoom())
                )
                {
                    Visit(name, inBoth: false, null, null);
                }

                break;
            case (JsonArray old, JsonArray items):
                for (var index = 0; index < Math.Max(old.Count, items.Count) && HasRoom(); index++)
                {
                    Visit(
                        Numbers.Text(index),
                        index < old.Count && index < items.Count,
                        old.ElementAtOrDefault(index),
                        items.ElementAtOrDefault(index)
                    );
                }

                break;
            default:
                if (!AreEqual(before, after))
                {
                    paths.Add(DocumentPath.PointerOf(here));
                }

                return;
        }

        if (!HasRoom())
        {
            paths.RemoveRange(first, paths.Count - first);
            paths.Add(DocumentPath.PointerOf(here));
        }

        bool HasRoom() => paths.Count - first <= MostPaths;

        void Visit(string segment, bool inBoth, JsonNode? old, JsonNode? value)
        {
            here.Add(segment);
            if (inBoth)
            {
                Collect(old, value, here, paths);
            }
            else
            {
                paths.Add(DocumentPath.PointerOf(here));
            }

            here.RemoveAt(here.Count - 1);
        }
    }
}
