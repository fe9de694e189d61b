using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Data;

/// <summary>JSON Patch, RFC 6902. A malformed patch is refused when it is read; one that does not fit its document, when it is applied.</summary>
internal sealed class JsonPatch
{
    // Removing a member moves its neighbours. This many moves take about a second.
    private const long MostShifted = 50_000_000;

    private readonly List<Operation> _operations;
    private readonly Limits _limits;

    public JsonPatch(JsonElement json, Limits limits)
    {
        if (json.ValueKind != JsonValueKind.Array)
        {
            throw FieldErrors.Single(
                "",
                $"A JSON Patch is an array of operations; this is {TandemJson.Describe(json.ValueKind)}."
            );
        }

        if (json.GetArrayLength() > limits.BulkItems)
        {
            throw Limits.Exceeded(
                ErrorCodes.LimitExceeded,
                "The number of operations",
                limits.BulkItems,
                nameof(Limits.BulkItems)
            );
        }

        var errors = new FieldErrors();
        _operations =
        [
            .. json.EnumerateArray()
                .Select((operation, index) => Read(operation, errors.Under(Numbers.Text(index))))
                .OfType<Operation>(),
        ];
        _limits = limits;
        errors.ThrowIfAny();
    }

    private enum Verb
    {
        Add,
        Remove,
        Replace,
        Move,
        Copy,
        Test,
    }

    /// <summary>The places that it writes to.</summary>
    public IEnumerable<DocumentPath> Targets =>
        _operations.Where(operation => operation.Verb != Verb.Test).Select(operation => operation.Path);

    /// <summary>Changes the document in place, and returns the result. After a failure the document is of no use.</summary>
    public JsonNode? ApplyTo(JsonNode? document)
    {
        var handled = 0L;
        var shifted = 0L;
        foreach (var (index, (verb, path, from, value)) in _operations.Index())
        {
            switch (verb)
            {
                case Verb.Test when !JsonComparison.AreEqual(Get(path), TandemJson.Node(value)):
                    throw Conflict($"the value at '{path.Pointer}' is not the one that it tests for.");
                case Verb.Add:
                    Add(path, TandemJson.Node(value));
                    break;
                case Verb.Remove:
                    Take(path);
                    break;
                case Verb.Replace:
                    Get(path);
                    document = path.Set(document, TandemJson.Node(value));
                    break;
                case Verb.Move:
                    Add(path, Bounded(Take(from!)));
                    break;
                case Verb.Copy:
                    Add(path, Bounded(Get(from!))?.DeepClone());
                    break;
            }

            TandemException Conflict(string reason) =>
                new TandemException(
                    ErrorCodes.StateConflict,
                    $"Operation {index} of the patch fails: {reason}"
                ).WithData("operation", index);

            JsonNode? Get(DocumentPath place) =>
                place.TryGet(document, out var found)
                    ? found
                    : throw Conflict($"there is nothing at '{place.Pointer}'.");

            JsonNode? Take(DocumentPath place)
            {
                var found = Get(place);
                if (!place.IsRoot && (shifted += (Get(place.Parent) as JsonObject)?.Count ?? 0) > MostShifted)
                {
                    throw new TandemException(
                        ErrorCodes.LimitExceeded,
                        "The patch removes too many members from a large object. Use a merge patch."
                    );
                }
                document = place.Remove(document) ? document : null;
                return found;
            }

            void Add(DocumentPath place, JsonNode? added)
            {
                switch (place.IsRoot ? null : Get(place.Parent))
                {
                    case JsonArray items when place.Segments[^1] != "-":
                        items.Insert(
                            DocumentPath.IndexOf(place.Segments[^1]) is { } at && at <= items.Count
                                ? at
                                : throw Conflict(
                                    $"'{place.Pointer}' is no position in an array of {items.Count} items."
                                ),
                            added
                        );
                        break;
                    case null or JsonValue when !place.IsRoot:
                        throw Conflict($"the value at '{place.Parent.Pointer}' is neither an object nor an array.");
                    default:
                        document = place.Set(document, added);
                        break;
                }
            }

            // Copying a document into itself doubles it, and each move can make it deeper.
            JsonNode? Bounded(JsonNode? moved) =>
                path.Segments.Count + JsonComparison.DepthOf(moved) > _limits.Nesting
                    ? throw Limits.Exceeded(
                        ErrorCodes.LimitExceeded,
                        "The document's nesting",
                        _limits.Nesting,
                        nameof(Limits.Nesting)
                    )
                : (handled += TandemJson.Write(moved).Length) > 4L * _limits.DocumentBytes
                    ? throw Limits.Exceeded(
                        ErrorCodes.TooLarge,
                        "What the patch copies and moves, in bytes,",
                        _limits.DocumentBytes,
                        nameof(Limits.DocumentBytes)
                    )
                : moved;
        }

        return document;
    }

    // The RFC has other members ignored.
    private static Operation? Read(JsonElement json, FieldErrors errors)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            errors.Add("", "Must be an object.");
            return null;
        }

        if (
            !json.TryGetProperty("op", out var op)
            || JsonBinder.Bind(op, typeof(Verb), errors.Under("op")) is not Verb verb
        )
        {
            errors.Add("op", op.ValueKind == JsonValueKind.Undefined ? "This is required." : null);
            return null;
        }

        var path = Pointer("path");
        var from = verb is Verb.Move or Verb.Copy ? Pointer("from") : null;
        errors.Add(
            "value",
            json.TryGetProperty("value", out var value) || verb is not (Verb.Add or Verb.Replace or Verb.Test)
                ? null
                : "This is required."
        );
        errors.Add(
            "path",
            verb == Verb.Move
            && from is not null
            && path?.Pointer.StartsWith(from.Pointer + "/", StringComparison.Ordinal) == true
                ? "A value cannot be moved into itself."
                : null
        );
        return path is null ? null : new(verb, path, from, value);

        DocumentPath? Pointer(string name)
        {
            var text =
                json.TryGetProperty(name, out var member) && member.ValueKind == JsonValueKind.String
                    ? member.GetString()
                    : null;
            var problem = text is "" or ['/', ..]
                ? DocumentPath.Problem(text)
                : "Must be a JSON Pointer, such as /cart/items/0.";
            errors.Add(name, problem);
            return problem is null ? DocumentPath.Parse(text) : null;
        }
    }

    private sealed record Operation(Verb Verb, DocumentPath Path, DocumentPath? From, JsonElement Value);
}
