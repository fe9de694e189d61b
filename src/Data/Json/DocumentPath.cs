using System.Text.Json.Nodes;

namespace Tandem.Data;

/// <summary>A place in a JSON document, written dotted (<c>cart.items.0</c>) or as a JSON Pointer (<c>/cart/items/0</c>).</summary>
internal sealed class DocumentPath
{
    public static readonly DocumentPath Root = new([]);

    private const string Any = "*";

    private readonly string[] _segments;

    private DocumentPath(string[] segments) => _segments = segments;

    public bool IsRoot => _segments.Length == 0;

    public IReadOnlyList<string> Segments => _segments;

    public DocumentPath Parent => new(_segments[..^1]);

    public string Pointer => field ??= PointerOf(_segments);

    /// <exception cref="FormatException">The text is no path.</exception>
    public static DocumentPath Parse(string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return Root;
        }

        var segments = text[0] == '/' ? [.. text[1..].Split('/').Select(Unescape)] : text.Split('.');
        if (text[0] != '/' && segments.Contains(""))
        {
            throw new FormatException(
                "A dotted path has no empty parts. Write a name that holds a dot as a JSON Pointer, as in /a.b/c."
            );
        }

        return segments.Length <= Limits.DeepestNesting
            ? new(segments)
            : throw new FormatException($"A path has at most {Limits.DeepestNesting} parts.");
    }

    public static string PointerOf(IEnumerable<string> segments) =>
        string.Concat(
            segments.Select(segment =>
                "/" + segment.Replace("~", "~0", StringComparison.Ordinal).Replace("/", "~1", StringComparison.Ordinal)
            )
        );

    /// <summary>The position in an array that a segment names, if it names one.</summary>
    public static int? IndexOf(string segment) =>
        segment is not ['0', _, ..] && Numbers.ParseId(segment) is <= int.MaxValue and var index ? (int?)index : null;

    public static string? Problem(string? text)
    {
        try
        {
            Parse(text);
            return null;
        }
        catch (FormatException exception)
        {
            return exception.Message;
        }
    }

    public static DocumentPath Require(string? text, string field) =>
        Problem(text) is { } problem ? throw FieldErrors.Single(field, problem) : Parse(text);

    public bool TryGet(JsonNode? document, out JsonNode? value) => TryGet(document, _segments, out value);

    /// <summary>Whether two documents have different values here, or only one of them has any.</summary>
    public bool Differs(JsonNode? before, JsonNode? after) =>
        TryGet(before, out var old) != TryGet(after, out var value) || !JsonComparison.AreEqual(old, value);

    /// <summary>Puts a value at this path, creating the objects that lead to it, and returns the document.</summary>
    public JsonNode? Set(JsonNode? document, JsonNode? value)
    {
        if (IsRoot)
        {
            return value;
        }

        var parent = document ??= new JsonObject();
        foreach (var segment in _segments.AsSpan(..^1))
        {
            if (!TryGetChild(parent, segment, out var child) || child is null)
            {
                SetChild(parent, segment, child = new JsonObject());
            }

            parent = child;
        }

        SetChild(parent, _segments[^1], value);
        return document;
    }

    /// <summary>Removes the member or item at this path, and tells whether there was one.</summary>
    public bool Remove(JsonNode? document)
    {
        if (IsRoot || !TryGet(document, _segments.AsSpan(..^1), out var parent))
        {
            return false;
        }

        if (parent is JsonArray items && IndexOf(_segments[^1]) is { } index && index < items.Count)
        {
            items.RemoveAt(index);
            return true;
        }

        return parent is JsonObject members && members.Remove(_segments[^1]);
    }

    /// <summary>Whether this is the other path or lies beneath it. <c>*</c> in either stands for any one segment.</summary>
    public bool IsWithin(DocumentPath other) => _segments.Length >= other._segments.Length && Overlaps(other);

    /// <summary>Whether one of the two lies within the other.</summary>
    public bool Overlaps(DocumentPath other) =>
        _segments
            .Zip(other._segments)
            .All(pair => pair.First == pair.Second || pair.First == Any || pair.Second == Any);

    /// <summary>The paths that this one names in a document, where <c>*</c> stands for every item or member. They need not exist.</summary>
    public IEnumerable<DocumentPath> Expand(JsonNode? document)
    {
        var star = Array.IndexOf(_segments, Any);
        return star < 0 ? [this] : Expand(document, star);
    }

    /// <summary>This path with its <c>*</c> segments taken from a path that has been expanded.</summary>
    public DocumentPath Beside(DocumentPath expanded) =>
        new([
            .. _segments.Select(
                (segment, index) =>
                    segment == Any && index < expanded._segments.Length ? expanded._segments[index] : segment
            ),
        ]);

    public override string ToString() =>
        _segments.Any(segment => segment == "" || segment.Contains('.') || segment.StartsWith('/'))
            ? PointerOf(_segments)
            : string.Join('.', _segments);

    private IEnumerable<DocumentPath> Expand(JsonNode? document, int star)
    {
        TryGet(document, _segments.AsSpan(0, star), out var parent);
        var names = parent switch
        {
            JsonArray items => Enumerable.Range(0, items.Count).Select(index => Numbers.Text(index)),
            JsonObject members => members.Select(member => member.Key),
            _ => [],
        };
        var next = Array.IndexOf(_segments, Any, star + 1);
        return names
            .Select(name => new DocumentPath([.. _segments[..star], name, .. _segments[(star + 1)..]]))
            .SelectMany(path => next < 0 ? [path] : path.Expand(document, next));
    }

    private static bool TryGet(JsonNode? document, ReadOnlySpan<string> segments, out JsonNode? value)
    {
        value = document;
        foreach (var segment in segments)
        {
            if (!TryGetChild(value, segment, out value))
            {
                return false;
            }
        }

        return true;
    }

    private static bool TryGetChild(JsonNode? parent, string segment, out JsonNode? child)
    {
        child = null;
        if (parent is JsonArray items && IndexOf(segment) is { } index && index < items.Count)
        {
            child = items[index];
            return true;
        }

        return parent is JsonObject members && members.TryGetPropertyValue(segment, out child);
    }

    private void SetChild(JsonNode parent, string segment, JsonNode? child)
    {
        switch (parent)
        {
            case JsonObject members:
                members[segment] = child;
                break;
            case JsonArray items when segment == "-" || IndexOf(segment) == items.Count:
                items.Add(child);
                break;
            case JsonArray items when IndexOf(segment) is { } index && index < items.Count:
                items[index] = child;
                break;
            case JsonArray items:
                throw new TandemException(
                    ErrorCodes.StateConflict,
                    $"The path '{this}' leads into an array of {items.Count} items, in which '{segment}' is no position."
                );
            default:
                throw new TandemException(
                    ErrorCodes.StateConflict,
                    $"The path '{this}' leads beneath {TandemJson.Describe(parent.GetValueKind())}, which has no members."
                );
        }
    }

    private static string Unescape(string segment)
    {
        for (var at = segment.IndexOf('~'); at >= 0; at = segment.IndexOf('~', at + 1))
        {
            if (at + 1 == segment.Length || segment[at + 1] is not ('0' or '1'))
            {
                throw new FormatException("In a JSON Pointer, '~' is written ~0 and '/' is written ~1.");
            }
        }

        return segment.Replace("~1", "/", StringComparison.Ordinal).Replace("~0", "~", StringComparison.Ordinal);
    }
}
