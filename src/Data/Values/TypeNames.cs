using System.Reflection;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>What a type is called in a message, and whose it is.</summary>
internal static class TypeNames
{
    public static string Of(Type type)
    {
        if (type.Name.Contains("AnonymousType", StringComparison.Ordinal))
        {
            return "value";
        }

        if (!type.IsGenericType)
        {
            return type.Name;
        }

        return $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(Of))}>";
    }

    /// <summary>The member's name in C#, which is the one that the app knows.</summary>
    public static string Of(JsonPropertyInfo member) => (member.AttributeProvider as MemberInfo)?.Name ?? member.Name;

    public static bool IsTandemType(Type? type) => type?.Namespace is "Tandem.Data" or "Tandem.Jobs" or "Tandem.Host";

    public static bool IsFrameworkType(Type type) =>
        type.Namespace is { } name && (name == "System" || name.StartsWith("System.", StringComparison.Ordinal));
}
