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
        if (contract.Kind == JsonTypeInfoKind.None || isNullable || TypeNames.IsTandemType(contract.Type))
        {
            return [];
        }

        var fields = MemberFields.All(contract.Type).Where(HoldsData).ToList();
        if (contract.Kind != JsonTypeInfoKind.Object)
        {
            // A collection's own fields keep its items. What is lost are the properties that a subclass has added.
            var added = FieldsOfAppProperties(contract.Type);
            fields.RemoveAll(field => !field.IsPublic && !added.Exists(field.HasSameMetadataDefinitionAs));
        }

        var covered = CoveredFields(contract);
        return [.. fields.Where(field => !covered.Exists(field.HasSameMetadataDefinitionAs))];
    }

    /// <summary>The simple values that the only constructor derives from its arguments, and so derives again.</summary>
    public static IEnumerable<FieldInfo> ComputedFields(JsonTypeInfo contract)
    {
        if (contract.ConstructorAttributeProvider is not ConstructorInfo constructor)
        {
            return [];
        }

        if (contract.Type.GetConstructors().Length != 1 || !BindsConstructor(contract))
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

    /// <summary>Whether reading JSON gives the member a value.</summary>
    public static bool IsRead(JsonPropertyInfo member, JsonTypeInfo owner)
    {
        var handling = member.ObjectCreationHandling ?? owner.PreferredPropertyObjectCreationHandling;
        return member.Set is not null
            || member.AssociatedParameter is not null
            || handling == JsonObjectCreationHandling.Populate;
    }

    public static bool CanCreate(JsonTypeInfo contract) =>
        contract.CreateObject is not null || BindsConstructor(contract);

    /// <summary>Whether the app has chosen that a member does not arrive, whatever its value.</summary>
    public static bool IsIgnored(ICustomAttributeProvider member)
    {
        var attributes = member.GetCustomAttributes(typeof(JsonIgnoreAttribute), inherit: true);
        var condition = attributes.Cast<JsonIgnoreAttribute>().FirstOrDefault()?.Condition;
        return condition
            is JsonIgnoreCondition.Always
                or JsonIgnoreCondition.WhenReading
                or JsonIgnoreCondition.WhenWriting;
    }

    /// <summary>For a field that the compiler made, the name of its property or parameter.</summary>
    public static string NameOf(FieldInfo field) => field.Name.TrimStart('<').Split('>')[0];

    /// <summary>The field that holds the member's value, if one does.</summary>
    public static FieldInfo? FieldOf(JsonPropertyInfo member) =>
        member.AttributeProvider switch
        {
            PropertyInfo property => MemberFields.BackingFieldOf(property),
            FieldInfo field => field,
            _ => null,
        };

    private static List<FieldInfo> FieldsOfAppProperties(Type type)
    {
        var properties = type.GetProperties().Where(property => !TypeNames.IsFrameworkType(property.DeclaringType!));
        return [.. properties.Select(MemberFields.BackingFieldOf).OfType<FieldInfo>()];
    }

    /// <summary>
    /// The fields that reading fills, and those that need no filling: caches, and what the app ignores.
    /// </summary>
    private static List<FieldInfo> CoveredFields(JsonTypeInfo contract)
    {
        var covered = ComputedFields(contract).ToList();
        foreach (var member in contract.Properties)
        {
            if (member.Get is not null && IsRead(member, contract) && FieldOf(member) is { } field)
            {
                covered.Add(field);
            }
        }

        var owners = MemberFields.Hierarchy(contract.Type);
        foreach (var property in owners.SelectMany(owner => owner.GetProperties(MemberFields.Declared)))
        {
            covered.AddRange(
                IsIgnored(property) ? MemberFields.UsedByGetter(property) : MemberFields.CachedByGetter(property)
            );
        }

        return covered;
    }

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

        // The name rules out the field that the compiler makes for a get-only property of the type object.
        var isLockObject = type == typeof(object) && field.IsInitOnly && field.Name == NameOf(field);
        var isLock = isLockObject || type == typeof(Lock) || type == typeof(SemaphoreSlim);
        var isLazy = type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Lazy<>);
        return !isLock && !isLazy && !type.IsAssignableTo(typeof(Delegate)) && !IsIgnored(field);
    }
}
