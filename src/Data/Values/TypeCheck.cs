using System.Numerics;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>One search of a type for a part that cannot be read back from JSON.</summary>
/// <param name="options">Those that will read it.</param>
/// <param name="skipsNullable">Leaves out members that work as long as they are null.</param>
internal sealed class TypeCheck(JsonSerializerOptions options, bool skipsNullable)
{
    private static readonly Type[] NonDataTypes =
    [
        typeof(Delegate),
        typeof(MemberInfo),
        typeof(Task),
        typeof(Stream),
        typeof(Exception),
        typeof(IntPtr),
        typeof(UIntPtr),
        typeof(CancellationToken),
        typeof(WaitHandle),
    ];

    private readonly HashSet<Type> _seen = [];

    /// <summary>Whether it stands for code or a resource, which JSON cannot hold.</summary>
    public static bool IsNonDataType(Type type) =>
        type.IsPointer
        || (type.IsArray && !type.IsSZArray)
        || (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Lazy<>))
        || Array.Exists(NonDataTypes, type.IsAssignableTo);

    public static string OpaqueError(Type type) =>
        $"{TypeNames.Of(type)} shows none of its state. {Remedies.For(type, "Give it a public property")}";

    public static string NonDataError(Type type)
    {
        var remedy = type.IsArray ? "Use an array of arrays" : "Pass the data that you need from it";
        return $"JSON cannot hold {TypeNames.Of(type)}. {remedy}, or {Remedies.Converter}.";
    }

    /// <summary>
    /// An estimate from the serializer's own contracts, for use while Tandem's contract is still being built.
    /// </summary>
    public static bool SeemsReadable(Type type, Func<Type, bool> hasConverter) => SeemsReadable(type, hasConverter, []);

    /// <summary>Names the first such part, with a remedy. Null if there is none.</summary>
    public string? FindError(Type type) => Search(type, TypeNames.Of(type));

    private static bool SeemsReadable(Type declared, Func<Type, bool> hasConverter, HashSet<Type> seen)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (!seen.Add(type) || hasConverter(type) || type == typeof(BigInteger))
        {
            return true;
        }

        // An object would come back as a JsonElement.
        if (type == typeof(object) || IsNonDataType(type))
        {
            return false;
        }

        var contract = TandemJson.Options.GetTypeInfo(type);
        if (contract.Kind == JsonTypeInfoKind.None || contract.PolymorphismOptions is not null)
        {
            return true;
        }

        if (contract.ElementType is { } item)
        {
            var canCreate = CollectionConverters.Handles(type) || CanCreateCollection(contract);
            return canCreate && SeemsReadable(item, hasConverter, seen);
        }

        var members = contract.Properties.Where(member => TypeState.IsRead(member, contract));
        var canCreateObject = TypeState.CanCreate(contract) || HasOnlyPublicState(type);
        return canCreateObject
            && members.All(member =>
                member.CustomConverter is not null
                || member.PropertyType == typeof(object)
                || SeemsReadable(member.PropertyType, hasConverter, seen)
            );
    }

    private static bool HasOnlyPublicState(Type type)
    {
        if (type.IsAbstract || TypeNames.IsFrameworkType(type))
        {
            return false;
        }

        var shown = type.GetProperties().Select(MemberFields.BackingFieldOf).OfType<FieldInfo>().ToList();
        return MemberFields.All(type).All(field => field.IsPublic || shown.Exists(field.HasSameMetadataDefinitionAs));
    }

    private static bool CanCreateCollection(JsonTypeInfo contract)
    {
        try
        {
            JsonSerializer.Deserialize(contract.Kind == JsonTypeInfoKind.Dictionary ? "{}" : "[]", contract);
            return true;
        }
        catch (NotSupportedException)
        {
            return false;
        }
    }

    /// <summary>What is wrong with the type itself, apart from its members and items.</summary>
    private static string? FindOwnError(JsonTypeInfo contract)
    {
        var name = TypeNames.Of(contract.Type);
        var isConverted =
            contract.Kind == JsonTypeInfoKind.None
            && contract.Converter.GetType().Assembly != typeof(JsonConverter).Assembly;
        if (isConverted || contract.PolymorphismOptions is not null)
        {
            return null;
        }

        if (IsNonDataType(contract.Type))
        {
            return NonDataError(contract.Type);
        }

        if (contract.Kind is JsonTypeInfoKind.Enumerable or JsonTypeInfoKind.Dictionary)
        {
            if (CanCreateCollection(contract))
            {
                return null;
            }

            return $"{name} cannot be filled. Use an array, a list, a set or a dictionary, or {Remedies.Converter}.";
        }

        if (contract.Kind == JsonTypeInfoKind.None)
        {
            return null;
        }

        if (contract.Type.IsAbstract)
        {
            return $"{name} does not tell which type to create. {Remedies.ForBaseType(contract.Type)}";
        }

        if (TypeState.IsOpaque(contract))
        {
            return OpaqueError(contract.Type);
        }

        if (!TypeState.CanCreate(contract))
        {
            var remedy = Remedies.For(contract.Type, "Add one");
            return $"{name} has no constructor whose parameters match its properties. {remedy}";
        }

        return null;
    }

    private string? Search(Type declared, string path)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (!_seen.Add(type))
        {
            return null;
        }

        var contract = options.GetTypeInfo(type);
        if (FindOwnError(contract) is { } error)
        {
            return $"{path} would not arrive whole. {error}";
        }

        return PartsOf(contract, path)
            .Select(part => Search(part.Type, part.Path))
            .FirstOrDefault(found => found is not null);
    }

    private IEnumerable<(Type Type, string Path)> PartsOf(JsonTypeInfo contract, string path)
    {
        if (contract.ElementType is { } item)
        {
            yield return (item, path);
        }

        foreach (var derived in contract.PolymorphismOptions?.DerivedTypes ?? [])
        {
            yield return (derived.DerivedType, path);
        }

        foreach (var member in contract.Properties)
        {
            var isRead = member is { Get: not null, CustomConverter: null } && TypeState.IsRead(member, contract);
            if (isRead && !(skipsNullable && member.IsGetNullable))
            {
                yield return (member.PropertyType, $"{path}.{TypeNames.Of(member)}");
            }
        }
    }
}
