using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>
/// A derivation with the paths that it writes and reads. A <c>*</c> in the target stands for the same item in each
/// input: <c>lines.2.total</c> follows from <c>lines.2.price</c>.
/// </summary>
internal sealed record DerivedValue(DocumentPath Target, DocumentPath[] Inputs, Derivation Derivation, ValueJson Json)
{
    private const string Wildcard = "*";

    /// <summary>Puts each value after those that it is computed from. Returns null if they form a cycle.</summary>
    public static List<DerivedValue>? SortByDependency(IEnumerable<DerivedValue> values)
    {
        var remaining = values.ToList();
        var sorted = new List<DerivedValue>();
        while (remaining.Count > 0)
        {
            var ready = remaining.FindAll(value => !remaining.Exists(value.DependsOn));
            if (ready.Count == 0)
            {
                return null;
            }

            sorted.AddRange(ready);
            remaining.RemoveAll(ready.Contains);
        }

        return sorted;
    }

    /// <summary>
    /// The paths around a cycle through this value, as in <c>a ← b ← a</c>, or null if there is none.
    /// </summary>
    public string? FindCycle(IReadOnlyList<DerivedValue> all) =>
        FindWayBack(this, all, visited: []) is { } trail ? $"{Target} ← {trail}" : null;

    /// <summary>Computes the value at every path that the target names, and returns the document.</summary>
    public JsonNode? ApplyTo(JsonNode? document)
    {
        // An input that is the same for every item is read only once.
        var sharedInputs = new DerivationInput?[Inputs.Length];
        for (var i = 0; i < Inputs.Length; i++)
        {
            sharedInputs[i] = VariesByItem(Inputs[i]) ? null : Read(Inputs[i], document);
        }

        // ToList, because the loop changes the document that Expand walks.
        foreach (var target in Target.Expand(document).ToList())
        {
            var inputs = new DerivationInput[Inputs.Length];
            for (var i = 0; i < Inputs.Length; i++)
            {
                inputs[i] = sharedInputs[i] ?? Read(ForItem(Inputs[i], target), document);
            }

            document = target.Set(document, Derivation.Compute(inputs, Json));
        }

        return document;
    }

    private static DerivationInput Read(DocumentPath path, JsonNode? document)
    {
        if (!path.Segments.Contains(Wildcard))
        {
            return new DerivationInput(path, path.TryGet(document, out var value) ? value : null);
        }

        var items = new JsonArray();
        foreach (var itemPath in path.Expand(document))
        {
            if (itemPath.TryGet(document, out var item) && item is not null)
            {
                items.Add(item.DeepClone());
            }
        }

        return new DerivationInput(path, items);
    }

    // A depth-first search along the dependencies of "start", for this value.
    private string? FindWayBack(DerivedValue start, IReadOnlyList<DerivedValue> all, HashSet<DerivedValue> visited)
    {
        foreach (var source in all.Where(start.DependsOn))
        {
            if (source == this)
            {
                return Target.ToString();
            }

            if (visited.Add(source) && FindWayBack(source, all, visited) is { } rest)
            {
                return $"{source.Target} ← {rest}";
            }
        }

        return null;
    }

    private bool VariesByItem(DocumentPath input) =>
        Enumerable.Range(0, input.Segments.Count).Any(index => IsItemWildcard(input, index));

    /// <summary>The input's path for one item of the target.</summary>
    private DocumentPath ForItem(DocumentPath input, DocumentPath target)
    {
        var segments = input.Segments.Select(
            (segment, index) => IsItemWildcard(input, index) ? target.Segments[index] : segment
        );
        return DocumentPath.Parse(DocumentPath.PointerOf(segments));
    }

    /// <summary>Whether a segment is a <c>*</c> that the target has too, after the same segments.</summary>
    private bool IsItemWildcard(DocumentPath input, int index) =>
        input.Segments[index] == Wildcard
        && input.Segments.Take(index + 1).SequenceEqual(Target.Segments.Take(index + 1));

    private bool DependsOn(DerivedValue source) => Array.Exists(Inputs, source.Target.Overlaps);
}
