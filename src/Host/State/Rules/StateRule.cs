using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>What holds for the documents whose keys match a pattern.</summary>
public sealed record StateRule
{
    /// <summary>What a partial write to a missing document starts from, and what <see cref="StateAction.Reset"/> goes back to.</summary>
    public object? Initial { get; init; }

    /// <summary>A write that breaks it fails with VAL001.</summary>
    public Schema Schema { get; init; } = [];

    /// <summary>Paths that only the write that creates the document, and middleware, can set.</summary>
    public IReadOnlyList<string> ReadOnly { get; init; } = [];

    /// <summary>Values by path that every write computes anew.</summary>
    public Dictionary<string, Derivation> Derived { get; init; } = [];

    /// <summary>How many versions are kept, the current one included. The default is 50.</summary>
    public int? History { get; init; }

    /// <summary>A document is deleted this long after its last write.</summary>
    public TimeSpan? Ttl { get; init; }
}

/// <summary>How a value follows from others in its document.</summary>
public sealed class Derivation
{
    /// <summary>A function with one parameter for each path. A path with <c>*</c> gives an array, and a missing value its type's default.</summary>
    public Derivation(Delegate function, params string[] inputs)
    {
        var method = new AppMethod(function);
        if (method.Parameters.Length != inputs.Length || method.ResultType == typeof(void) || method.ResultType != function.Method.ReturnType)
        {
            throw new ArgumentException("The function must take one parameter for each input, and return its value without waiting.", nameof(function));
        }

        Inputs = inputs;
        Compute = (inputValues, json) =>
        {
            var arguments = inputValues.Select((value, index) => Convert(value, method.Parameters[index].ParameterType, json));
            return json.ToNode(method.InvokeOnAsync(function, [.. arguments]).AsTask().Result);
        };
    }

    internal Derivation(string[] inputs, Func<DerivationInput[], JsonNode?> compute)
    {
        Inputs = inputs;
        Compute = (inputValues, _) => compute(inputValues);
        IsBuiltIn = true;
    }

    internal string[] Inputs { get; }

    internal Func<DerivationInput[], ValueJson, JsonNode?> Compute { get; }

    internal bool IsBuiltIn { get; }

    private static object? Convert(DerivationInput input, Type type, ValueJson json)
    {
        try
        {
            return input.Value is null ? (type.IsValueType ? Activator.CreateInstance(type) : null) : input.Value.Deserialize(type, json.Stored);
        }
        catch (JsonException)
        {
            throw FieldErrors.Single(input.Path.ToString(), $"Does not fit {type.Name}, which a derived value needs.");
        }
    }
}

/// <summary>What one of a derivation's paths names in a document. For a path with <c>*</c> that is an array.</summary>
internal readonly record struct DerivationInput(DocumentPath Path, JsonNode? Value);

/// <summary>A rule that the app declared in code.</summary>
internal sealed record StateRuleRegistration(string Pattern, StateRule Rule);
