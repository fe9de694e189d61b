using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Data;

/// <summary>
/// JSON Patch, RFC 6902. A malformed patch is refused when it is read. One that does not fit its document is refused
/// when it is applied.
/// </summary>
internal sealed class JsonPatch
{
    private readonly List<Operation> _operations = [];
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
        foreach (var (index, item) in json.EnumerateArray().Index())
        {
            if (ReadOperation(item, errors.Under(Numbers.Format(index))) is { } operation)
            {
                _operations.Add(operation);
            }
        }

        errors.ThrowIfAny();
        _limits = limits;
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

    /// <summary>
    /// Changes the document in place, and returns the result. A failure leaves it half patched, so discard it then.
    /// </summary>
    public JsonNode? ApplyTo(JsonNode? document) => new Patcher(document, _limits).ApplyAll(_operations);

    // Unknown members are ignored, as the RFC demands.
    private static Operation? ReadOperation(JsonElement json, FieldErrors errors)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            errors.Add("", "Must be an object.");
            return null;
        }

        if (!json.TryGetProperty("op", out var op))
        {
            errors.Add("op", "This is required.");
            return null;
        }

        if (JsonBinder.Bind(op, typeof(Verb), errors.Under("op")) is not Verb verb)
        {
            return null;
        }

        var path = ReadPointer(json, "path", errors);
        var from = verb is Verb.Move or Verb.Copy ? ReadPointer(json, "from", errors) : null;

        var hasValue = json.TryGetProperty("value", out var value);
        if (!hasValue && verb is Verb.Add or Verb.Replace or Verb.Test)
        {
            errors.Add("value", "This is required.");
        }

        if (path is null)
        {
            return null;
        }

        if (
            verb == Verb.Move
            && from is not null
            && path.Pointer.StartsWith(from.Pointer + "/", StringComparison.Ordinal)
        )
        {
            errors.Add("path", "A value cannot be moved into itself.");
        }

        return new Operation(verb, path, from, value);
    }

    private static DocumentPath? ReadPointer(JsonElement json, string name, FieldErrors errors)
    {
        var isString = json.TryGetProperty(name, out var member) && member.ValueKind == JsonValueKind.String;
        var text = isString ? member.GetString() : null;
        var isPointer = text is not null && (text == "" || text.StartsWith('/'));
        if (!isPointer)
        {
            errors.Add(name, "Must be a JSON Pointer, such as /cart/items/0.");
            return null;
        }

        if (DocumentPath.FindError(text) is { } error)
        {
            errors.Add(name, error);
            return null;
        }

        return DocumentPath.Parse(text);
    }

    private sealed record Operation(Verb Verb, DocumentPath Path, DocumentPath? From, JsonElement Value);

    /// <summary>Applies operations to one document, and bounds the work that they cause in all.</summary>
    private sealed class Patcher(JsonNode? document, Limits limits)
    {
        // Removing a member from an object shifts the other members. This many shifts take about a second.
        private const long MaxShiftedMembers = 50_000_000;

        // A patch may copy and move as much as this many documents of the largest size.
        private const long MaxTransferredDocuments = 4;

        private JsonNode? _document = document;
        private int _operationIndex;
        private long _shiftedMembers;
        private long _transferredBytes;

        public JsonNode? ApplyAll(List<Operation> operations)
        {
            foreach (var operation in operations)
            {
                Apply(operation);
                _operationIndex++;
            }

            return _document;
        }

        private void Apply(Operation operation)
        {
            var (verb, path, from, value) = operation;
            switch (verb)
            {
                case Verb.Test:
                    Test(path, value);
                    break;
                case Verb.Add:
                    Add(path, TandemJson.ParseNode(value));
                    break;
                case Verb.Remove:
                    Remove(path);
                    break;
                case Verb.Replace:
                    RequireValueAt(path);
                    _document = path.Set(_document, TandemJson.ParseNode(value));
                    break;
                case Verb.Move:
                    var moved = Remove(from!);
                    CheckTransferLimits(moved, path);
                    Add(path, moved);
                    break;
                case Verb.Copy:
                    var original = RequireValueAt(from!);
                    CheckTransferLimits(original, path);
                    Add(path, original?.DeepClone());
                    break;
            }
        }

        private void Test(DocumentPath path, JsonElement expected)
        {
            if (!JsonComparison.AreEqual(RequireValueAt(path), TandemJson.ParseNode(expected)))
            {
                throw Conflict($"the value at '{path.Pointer}' is not the one that it tests for.");
            }
        }

        private void Add(DocumentPath path, JsonNode? value)
        {
            if (path.IsRoot)
            {
                _document = value;
                return;
            }

            var parent = RequireValueAt(path.Parent);
            if (parent is null or JsonValue)
            {
                throw Conflict($"the value at '{path.Parent.Pointer}' is neither an object nor an array.");
            }

            var lastSegment = path.Segments[^1];
            if (parent is not JsonArray items || lastSegment == DocumentPath.EndOfArray)
            {
                _document = path.Set(_document, value);
                return;
            }

            if (DocumentPath.ParseArrayIndex(lastSegment) is not { } index || index > items.Count)
            {
                throw Conflict($"'{path.Pointer}' is no position in an array of {items.Count} items.");
            }

            items.Insert(index, value);
        }

        /// <summary>Returns the removed value.</summary>
        private JsonNode? Remove(DocumentPath path)
        {
            var value = RequireValueAt(path);
            if (path.IsRoot)
            {
                _document = null;
                return value;
            }

            if (RequireValueAt(path.Parent) is JsonObject members)
            {
                _shiftedMembers += members.Count;
            }

            if (_shiftedMembers > MaxShiftedMembers)
            {
                throw new TandemException(
                    ErrorCodes.LimitExceeded,
                    "The patch removes too many members from a large object. Use a merge patch."
                );
            }

            path.Remove(_document);
            return value;
        }

        private JsonNode? RequireValueAt(DocumentPath path)
        {
            if (!path.TryGet(_document, out var value))
            {
                throw Conflict($"there is nothing at '{path.Pointer}'.");
            }

            return value;
        }

        // Copying a document into itself doubles it, and each move can make it deeper.
        private void CheckTransferLimits(JsonNode? value, DocumentPath destination)
        {
            if (destination.Segments.Count + JsonComparison.DepthOf(value) > limits.Nesting)
            {
                throw Limits.Exceeded(
                    ErrorCodes.LimitExceeded,
                    "The document's nesting",
                    limits.Nesting,
                    nameof(Limits.Nesting)
                );
            }

            _transferredBytes += TandemJson.Write(value).Length;
            if (_transferredBytes > MaxTransferredDocuments * limits.DocumentBytes)
            {
                throw Limits.Exceeded(
                    ErrorCodes.TooLarge,
                    "What the patch copies and moves, in bytes,",
                    limits.DocumentBytes,
                    nameof(Limits.DocumentBytes)
                );
            }
        }

        private TandemException Conflict(string reason)
        {
            var message = $"Operation {_operationIndex} of the patch fails: {reason}";
            return new TandemException(ErrorCodes.StateConflict, message).WithData("operation", _operationIndex);
        }
    }
}
