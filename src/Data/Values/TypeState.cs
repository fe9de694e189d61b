using System.Reflection;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>What a JSON contract leaves out of its type's state.</summary>
internal static class TypeState
{
    /// <summary>The fields that reading does not fill, apart from caches, locks and what the app ignores.</summary>
    public static FieldInfo[] UncoveredFields(JsonTypeInfo contract)
    {
        var isNullable = Nullable.GetUnderlyingType(contract.Type) is not null;
        if (contract.Kind == JsonTypeInfoKind.None || isNullable || TypeNames.IsTandems(contract.Type))
        {
            return [];
        }

        var fields = MemberFields.All(contract.Type).Where(HoldsData).ToList();
        if (contract.Kind != JsonTypeInfoKind.Object)
        {
            // A collection's own fields keep its items. What is lost are the properties that a subclass has added.
            var added = contract
                .Type.GetProperties()
                .Where(property => !TypeNames.IsFrameworks(property.DeclaringType!))
                .Select(MemberFields.Behind)
                .OfType<FieldInfo>()
                .ToList();
            fields.RemoveAll(field => !field.IsPublic && !added.Exists(field.HasSameMetadataDefinitionAs));
        }

        var covered = ComputedFields(contract).ToList();
        foreach (var member in contract.Properties.Where(member => member.Get is not null && IsRead(member, contract)))
        {
            covered.Add(FieldOf(member));
        }

        var owners = MemberFields.Hierarchy(contract.Type);
        foreach (var property in owners.SelectMany(owner => owner.GetProperties(MemberFields.Declared)))
        {
            covered.AddRange(IsIgnored(property) ? MemberFields.UsedBy(property) : MemberFields.CachesOf(property));
        }

        return [.. fields.Where(field => !covered.Exists(other => other?.HasSameMetadataDefinitionAs(field) == true))];
    }

    /// <summary>The simple values that the only constructor derives from its arguments, and so derives again.</summary>
    public static IEnumerable<FieldInfo?> ComputedFields(JsonTypeInfo contract)
    {
        if (
            contract.ConstructorAttributeProvider is not ConstructorInfo constructor
            || contract.Type.GetConstructors().Length != 1
            || !BindsConstructor(contract)
        )
        {
            return [];
        }

        return MemberFields
            .ComputedBy(constructor)
            .Where(field => field.IsInitOnly && (field.FieldType.IsValueType || field.FieldType == typeof(string)));
    }

    /// <summary>It has state, but its JSON is always <c>{}</c>.</summary>
    public static bool IsOpaque(JsonTypeInfo contract) =>
        contract is { Kind: JsonTypeInfoKind.Object, PolymorphismOptions: null }
        && !contract.Properties.Any(member => member.Get is not null || IsRead(member, contract))
        && UncoveredFields(contract).Length > 0;

    public static bool IsRead(JsonPropertyInfo member, JsonTypeInfo owner)
    {
        var handling = member.ObjectCreationHandling ?? owner.PreferredPropertyObjectCreationHandling;
        return member.Set is not null
            || member.AssociatedParameter is not null
            || handling == JsonObjectCreationHandling.Populate;
    }

    public static bool CanCreate(JsonTypeInfo contract) =>
        contract.CreateObject is not null || BindsConstructor(contract);

    public static bool IsIgnored(ICustomAttributeProvider member) =>
        member
            .GetCustomAttributes(typeof(JsonIgnoreAttribute), inherit: true)
            .Cast<JsonIgnoreAttribute>()
            .Any(ignore =>
                ignore.Condition
                    is JsonIgnoreCondition.Always
                        or JsonIgnoreCondition.WhenReading
                        or JsonIgnoreCondition.WhenWriting
            );

    /// <summary>For a field that the compiler made, the name of its property or parameter.</summary>
    public static string NameOf(FieldInfo field) => field.Name.TrimStart('<').Split('>')[0];

    public static FieldInfo? FieldOf(JsonPropertyInfo member) =>
        member.AttributeProvider switch
        {
            PropertyInfo property => MemberFields.Behind(property),
            var other => other as FieldInfo,
        };

    private static bool BindsConstructor(JsonTypeInfo contract)
    {
        var bound = contract.Properties.Count(member => member.AssociatedParameter is not null);
        return contract.ConstructorAttributeProvider is ConstructorInfo constructor
            && bound > 0
            && bound >= constructor.GetParameters().Length;
    }

    private static bool HoldsData(FieldInfo field)
    {
        var type = field.FieldType;
        var isLock =
            type == typeof(Lock)
            || type == typeof(SemaphoreSlim)
            || (type == typeof(object) && field.IsInitOnly && field.Name == NameOf(field));
        var isLazy = type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Lazy<>);
        return !isLock && !isLazy && !type.IsAssignableTo(typeof(Delegate)) && !IsIgnored(field);
    }
}
