using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>
/// A write on its way, for middleware. The document is locked, and the schema has not been checked yet.
/// </summary>
public sealed class StateChange
{
    internal StateChange(string key, JsonNode? before, JsonNode? value, IServiceProvider services)
    {
        Key = key;
        Before = before;
        Value = value;
        Services = services;
    }

    /// <summary>The document's key.</summary>
    public string Key { get; }

    /// <summary>A copy of the document as it is. Null if it is missing.</summary>
    public JsonNode? Before { get; }

    /// <summary>The document as it will be. Change it in place, or set another.</summary>
    public JsonNode? Value { get; set; }

    /// <summary>Whether the write deletes the document, in which case <see cref="Value"/> is ignored.</summary>
    public bool IsDelete { get; internal init; }

    /// <summary>The writer's scope.</summary>
    public IServiceProvider Services { get; }

    internal string? VetoReason { get; private set; }

    /// <summary>Refuses the write with STATE003, and tells the writer why.</summary>
    public void Veto(string reason) => VetoReason = reason;
}
