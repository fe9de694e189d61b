using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>A derivation with its place. A <c>*</c> in the target stands for the same item in each input.</summary>
internal sealed record DerivedValue(DocumentPath Target, DocumentPath[] Inputs, Derivation Derivation, ValueJson Json)
{
    /// <summary>The paths around a cycle through this value, or null if there is none.</summary>
    public string? CycleAmong(IReadOnlyList<DerivedValue> all)
    {
        var seen = new HashSet<DerivedValue>();
        return Follow(this) is { } trail ? $"{Target} ← {trail}" : null;

        string? Follow(DerivedValue value) =>
            all.Where(value.DependsOn)
                .Select(source =>
                    source == this ? Target.ToString()
                    : seen.Add(source) && Follow(source) is { } rest ? $"{source.Target} ← {rest}"
                    : null
                )
                .FirstOrDefault(found => found is not null);
    }

    /// <summary>Each after those that it is made from, or null if they form a cycle.</summary>
    public static List<DerivedValue>? InOrder(IEnumerable<DerivedValue> values)
    {
        var left = values.ToList();
        var ordered = new List<DerivedValue>();
        while (left.FindAll(value => !left.Exists(value.DependsOn)) is [_, ..] ready)
        {
            ordered.AddRange(ready);
            left.RemoveAll(ready.Contains);
        }

        return left.Count == 0 ? ordered : null;
    }

    public JsonNode? ApplyTo(JsonNode? document)
    {
        // The same for every item, and so read once.
        var shared = Inputs.SelectArray(input =>
            Bind(input, Target, mark: true) == input.Pointer ? Read(input, document) : (DerivationInput?)null
        );
        foreach (var target in Target.Expand(document).ToList())
        {
            document = target.Set(
                document,
                Derivation.Compute(
                    [
                        .. Inputs.Select(
                            (input, index) => shared[index] ?? Read(DocumentPath.Parse(Bind(input, target)), document)
                        ),
                    ],
                    Json
                )
            );
        }

        return document;
    }

    private static DerivationInput Read(DocumentPath path, JsonNode? document) =>
        new(
            path,
            path.Segments.Contains("*")
                    ? new JsonArray([
                        .. path.Expand(document)
                            .Select(item => item.TryGet(document, out var value) ? value?.DeepClone() : null)
                            .Where(value => value is not null),
                    ])
                : path.TryGet(document, out var found) ? found
                : null
        );

    private string Bind(DocumentPath input, DocumentPath target, bool mark = false) =>
        DocumentPath.PointerOf(
            input.Segments.Select(
                (segment, index) =>
                    segment == "*" && input.Segments.Take(index + 1).SequenceEqual(Target.Segments.Take(index + 1))
                        ? (mark ? "" : target.Segments[index])
                        : segment
            )
        );

    private bool DependsOn(DerivedValue other) => Array.Exists(Inputs, other.Target.Overlaps);
}
