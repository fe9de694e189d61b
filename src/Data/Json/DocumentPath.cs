using System.Text.Json.Nodes;

namespace Tandem.Data;

/// <summary>
/// A place in a JSON document, written dotted (<c>cart.items.0</c>) or as a JSON Pointer (<c>/cart/items/0</c>).
/// </summary>
internal sealed class DocumentPath
{
    public static readonly DocumentPath Root = new([]);

    private const string Wildcard = "*";

    /// <summary>As a segment, the position after the last item of an array.</summary>
    public const string EndOfArray = "-";

    private readonly string[] _segments;

    private DocumentPath(string[] segments) => _segments = segments;

    public bool IsRoot => _segments.Length == 0;

    public IReadOnlyList<string> Segments => _segments;

    public DocumentPath Parent => new(_segments[..^1]);

    public string Pointer => field ??= PointerOf(_segments);

    /// <exception cref="FormatException">The text is not a path.</exception>
    public static DocumentPath Parse(string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return Root;
        }

        var segments = text.StartsWith('/') ? SplitPointer(text) : SplitDotted(text);
        if (segments.Length > Limits.MaxNesting)
        {
            throw new FormatException($"A path has at most {Limits.MaxNesting} parts.");
        }

        return new DocumentPath(segments);
    }

    public static string PointerOf(IEnumerable<string> segments) =>
        string.Concat(segments.Select(segment => "/" + Escape(segment)));

    /// <summary>The position in an array that a segment names, if it names one.</summary>
    public static int? ParseArrayIndex(string segment)
    {
        // RFC 6901 allows no leading zero in an index.
        if (segment.Length > 1 && segment[0] == '0')
        {
            return null;
        }

        var index = Numbers.ParseId(segment);
        return index <= int.MaxValue ? (int)index : null;
    }

    /// <summary>Why the text is not a path, or null if it is one.</summary>
    public static string? FindError(string? text)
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

    /// <summary>Parses a caller's input, and reports a mistake as an error of <paramref name="field"/>.</summary>
    public static DocumentPath Require(string? text, string field)
    {
        if (FindError(text) is { } error)
        {
            throw FieldErrors.Single(field, error);
        }

        return Parse(text);
    }

    public bool TryGet(JsonNode? document, out JsonNode? value) => TryGet(document, _segments, out value);

    /// <summary>Whether two documents have different values here, or only one of them has any.</summary>
    public bool Differs(JsonNode? before, JsonNode? after)
    {
        var existedBefore = TryGet(before, out var oldValue);
        var existsAfter = TryGet(after, out var newValue);
        return existedBefore != existsAfter || !JsonComparison.AreEqual(oldValue, newValue);
    }

    /// <summary>Puts a value at this path, creating the objects that lead to it, and returns the document.</summary>
    public JsonNode? Set(JsonNode? document, JsonNode? value)
    {
        if (IsRoot)
        {
            return value;
        }

        document ??= new JsonObject();
        var parent = document;
        foreach (var segment in _segments.AsSpan(..^1))
        {
            if (!TryGetChild(parent, segment, out var child) || child is null)
            {
                child = new JsonObject();
                SetChild(parent, segment, child);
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

        if (parent is JsonArray items && ParseArrayIndex(_segments[^1]) is { } index && index < items.Count)
        {
            items.RemoveAt(index);
            return true;
        }

        return parent is JsonObject members && members.Remove(_segments[^1]);
    }

    /// <summary>
    /// Whether this is the other path or lies beneath it. <c>*</c> in either stands for any one segment.
    /// </summary>
    public bool IsWithin(DocumentPath ancestor) => _segments.Length >= ancestor._segments.Length && Overlaps(ancestor);

    /// <summary>Whether one of the two lies within the other.</summary>
    public bool Overlaps(DocumentPath other) =>
        _segments.Zip(other._segments).All(pair => SegmentsMatch(pair.First, pair.Second));

    /// <summary>
    /// The paths that this one names in a document, where <c>*</c> stands for every item or member. They need not
    /// exist.
    /// </summary>
    public IEnumerable<DocumentPath> Expand(JsonNode? document) => ExpandFrom(document, firstSegment: 0);

    /// <summary>
    /// This path with each <c>*</c> replaced by the segment at the same position in <paramref name="expanded"/>:
    /// <c>items.*.min</c> with <c>items.3.max</c> gives <c>items.3.min</c>.
    /// </summary>
    public DocumentPath FillWildcardsFrom(DocumentPath expanded)
    {
        string[] segments = [.. _segments];
        for (var i = 0; i < Math.Min(segments.Length, expanded._segments.Length); i++)
        {
            if (segments[i] == Wildcard)
            {
                segments[i] = expanded._segments[i];
            }
        }

        return new DocumentPath(segments);
    }

    /// <summary>The dotted form, or the JSON Pointer where a segment cannot be written dotted.</summary>
    public override string ToString()
    {
        var needsPointer = _segments.Any(segment => segment == "" || segment.Contains('.') || segment.StartsWith('/'));
        return needsPointer ? PointerOf(_segments) : string.Join('.', _segments);
    }

    private static bool SegmentsMatch(string a, string b) => a == b || a == Wildcard || b == Wildcard;

    // Segments before firstSegment are expanded already. One of them may be a member that is really named "*".
    private IEnumerable<DocumentPath> ExpandFrom(JsonNode? document, int firstSegment)
    {
        var star = Array.IndexOf(_segments, Wildcard, firstSegment);
        if (star < 0)
        {
            return [this];
        }

        TryGet(document, _segments.AsSpan(0, star), out var parent);
        var childNames = parent switch
        {
            JsonArray items => Enumerable.Range(0, items.Count).Select(index => Numbers.Format(index)),
            JsonObject members => members.Select(member => member.Key),
            _ => [],
        };
        return childNames
            .Select(name => new DocumentPath([.. _segments[..star], name, .. _segments[(star + 1)..]]))
            .SelectMany(path => path.ExpandFrom(document, star + 1));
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
        if (parent is JsonArray items && ParseArrayIndex(segment) is { } index && index < items.Count)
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
            case JsonArray items when segment == EndOfArray || ParseArrayIndex(segment) == items.Count:
                items.Add(child);
                break;
            case JsonArray items when ParseArrayIndex(segment) is { } index && index < items.Count:
                items[index] = child;
                break;
            case JsonArray items:
                throw new TandemException(
                    ErrorCodes.StateConflict,
                    $"The path '{this}' leads into an array of {items.Count} items, "
                        + $"in which '{segment}' is no position."
                );
            default:
                throw new TandemException(
                    ErrorCodes.StateConflict,
                    $"The path '{this}' leads beneath {TandemJson.Describe(parent.GetValueKind())}, "
                        + "which has no members."
                );
        }
    }

    private static string[] SplitPointer(string text) => [.. text[1..].Split('/').Select(Unescape)];

    private static string[] SplitDotted(string text)
    {
        var segments = text.Split('.');
        if (segments.Contains(""))
        {
            throw new FormatException(
                "A dotted path has no empty parts. Write a name that holds a dot as a JSON Pointer, as in /a.b/c."
            );
        }

        return segments;
    }

    private static string Escape(string segment) =>
        segment.Replace("~", "~0", StringComparison.Ordinal).Replace("/", "~1", StringComparison.Ordinal);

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
