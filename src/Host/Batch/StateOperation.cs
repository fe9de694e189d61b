using System.Text.Json;

namespace Tandem.Host;

// A write to a document, as a step of a batch.
internal sealed record StateOperation(
    string Key,
    StateOperationAction Action = StateOperationAction.Set,
    string? Path = null,
    long? IfVersion = null,
    TimeSpan? Ttl = null
)
{
    public JsonElement Value { get; init; }

    public StateEdit ToEdit(Limits limits)
    {
        var path = DocumentPath.Require(Path, "path");
        CheckMembers(path);
        var edit = Action switch
        {
            StateOperationAction.Delete => StateEdits.Delete(Key, path),
            StateOperationAction.Merge => StateEdits.Merge(Value),
            StateOperationAction.Patch => StateEdits.Patch(Key, Value, limits),
            _ => StateEdits.For((StateAction)Action, path, Value),
        };
        return edit with { Expected = Precondition.Of(IfVersion), Ttl = Ttl };
    }

    private void CheckMembers(DocumentPath path)
    {
        var errors = new FieldErrors();
        if (Action == StateOperationAction.Delete)
        {
            errors.Add(
                "value",
                Value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null
                    ? null
                    : "The action delete takes no value. Use remove."
            );
            errors.Add("ttl", Ttl is null ? null : "The action delete takes no ttl.");
        }
        else if (Action is StateOperationAction.Merge or StateOperationAction.Patch)
        {
            // As a merge patch, anything but an object would replace the document.
            var expected = Action == StateOperationAction.Merge ? JsonValueKind.Object : JsonValueKind.Array;
            errors.Add("value", Value.ValueKind == expected ? null : $"Must be {TandemJson.Describe(expected)}.");
            errors.Add(
                "path",
                path.IsRoot ? null : $"The action {EnumNames.Of(Action)} applies to the whole document."
            );
        }

        errors.ThrowIfAny();
    }
}
