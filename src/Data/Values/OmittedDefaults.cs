using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>
/// A member with <c>WhenWritingDefault</c> or <c>WhenWritingNull</c> is left out of the JSON, and so arrives with its
/// initial value. Where that may be anything but the default, this has the member written all the same.
/// </summary>
internal static class OmittedDefaults
{
    public static void WriteWhereNeeded(JsonTypeInfo contract)
    {
        foreach (var member in contract.Properties)
        {
            if (IsOmittedWhenDefault(member) && TypeState.IsRead(member, contract) && HasInitialValue(member, contract))
            {
                member.ShouldSerialize = (_, _) => true;
            }
        }
    }

    private static bool IsOmittedWhenDefault(JsonPropertyInfo member)
    {
        var ignore = (member.AttributeProvider as MemberInfo)?.GetCustomAttribute<JsonIgnoreAttribute>();
        return ignore?.Condition is JsonIgnoreCondition.WhenWritingDefault or JsonIgnoreCondition.WhenWritingNull;
    }

    private static bool HasInitialValue(JsonPropertyInfo member, JsonTypeInfo owner)
    {
        if (member.AssociatedParameter is { IsMemberInitializer: false } parameter && owner.CreateObject is null)
        {
            return parameter.HasDefaultValue && !IsDefault(parameter.DefaultValue, parameter.ParameterType);
        }

        // A getter with logic of its own may return anything.
        if (TypeState.FieldOf(member) is not { } field)
        {
            return true;
        }

        var constructor = owner.Type.GetConstructor(MemberFields.Declared, []);
        if (owner.CreateObject is null)
        {
            constructor = owner.ConstructorAttributeProvider as ConstructorInfo;
        }

        return constructor is not null && MemberFields.IsTouchedBy(field, constructor);
    }

    private static bool IsDefault(object? value, Type type)
    {
        var canBeNull = !type.IsValueType || Nullable.GetUnderlyingType(type) is not null;
        return value is null || (!canBeNull && value.Equals(RuntimeHelpers.GetUninitializedObject(type)));
    }
}
