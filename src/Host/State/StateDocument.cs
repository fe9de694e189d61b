using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>A document at one version.</summary>
public sealed record StateDocument(string Key, long Version, JsonNode? Value)
{
    /// <summary>Whether the write that returned this created the document.</summary>
    internal bool IsNew { get; init; }

    internal ValueJson Values { get; init; } = ValueJson.Default;

    /// <summary>The value at a path as a type, or its default if the path is missing.</summary>
    public T? Get<T>(string? path = null)
    {
        var target = DocumentPath.Require(path, nameof(path));
        return target.TryGet(Value, out var value) ? Convert<T>(value, Values) : default;
    }

    internal static T? Convert<T>(JsonNode? value, ValueJson values)
    {
        try
        {
            return value is null ? default : values.Read<T>(value);
        }
        catch (JsonException exception)
        {
            throw new TandemException(
                ErrorCodes.StateConflict,
                $"The stored value does not fit {typeof(T).Name} at {exception.Path}.",
                exception
            );
        }
    }
}
