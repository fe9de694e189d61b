using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>How a value follows from others in its document.</summary>
public sealed class Derivation
{
    /// <summary>A function with one parameter for each path. A path with <c>*</c> gives an array, and a missing value its type's default.</summary>
    public Derivation(Delegate function, params string[] inputs)
    {
        var method = new AppMethod(function);
        if (
            method.Parameters.Length != inputs.Length
            || method.ResultType == typeof(void)
            || method.ResultType != function.Method.ReturnType
        )
        {
            throw new ArgumentException(
                "The function must take one parameter for each input, and return its value without waiting.",
                nameof(function)
            );
        }

        Inputs = inputs;
        Compute = (inputValues, json) =>
        {
            var arguments = inputValues.Select(
                (value, index) => Convert(value, method.Parameters[index].ParameterType, json)
            );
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
            return input.Value is null
                ? (type.IsValueType ? Activator.CreateInstance(type) : null)
                : input.Value.Deserialize(type, json.Stored);
        }
        catch (JsonException)
        {
            throw FieldErrors.Single(input.Path.ToString(), $"Does not fit {type.Name}, which a derived value needs.");
        }
    }
}
