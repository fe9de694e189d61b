using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>What a custom validation rule is asked about.</summary>
public sealed class RuleContext
{
    internal RuleContext(
        string field,
        JsonNode? value,
        JsonNode? document,
        JsonObject options,
        IServiceProvider services
    )
    {
        Field = field;
        Value = value;
        Document = document;
        Options = options;
        Services = services;
    }

    /// <summary>The field's path.</summary>
    public string Field { get; }

    /// <summary>Its value. A custom rule is not asked about a missing or blank one.</summary>
    public JsonNode? Value { get; }

    /// <summary>All the data that is being validated; for an attribute, the object that has the field.</summary>
    public JsonNode? Document { get; }

    /// <summary>The rule's <c>options</c> in the schema.</summary>
    public JsonObject Options { get; }

    /// <summary>The scope's services.</summary>
    public IServiceProvider Services { get; }

    /// <summary>
    /// The field's path, from which <c>equals</c> fills in each <c>*</c> in the path of the other field.
    /// </summary>
    internal DocumentPath Path { get; init; } = DocumentPath.Root;
}
