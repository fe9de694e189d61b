using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>
/// Completes System.Text.Json's contracts, once for each type, so that all that is public about a value is read back.
/// Nothing private is ever written, since REST callers can read jobs, events and documents.
/// </summary>
internal static class ValueContracts
{
    public const string ClosedMember =
        "Only the app's own code can set this. To open it, give it a public setter or [JsonInclude].";

    /// <summary>
    /// Whether a member of <see cref="ValueJson.Input"/> is one that only the app's own code may set.
    /// </summary>
    public static bool IsClosed(JsonPropertyInfo member) => member.Set?.Target is ClosedSetter;

    /// <summary>
    /// Adds public fields, missing setters and a way to create the type, for JSON that the app wrote.
    /// </summary>
    public static void Complete(JsonTypeInfo contract, Func<Type, bool> hasConverter)
    {
        KeepStackOrder(contract);
        if (!HasAppMembers(contract))
        {
            return;
        }

        AddPublicFields(contract, hasConverter);
        foreach (var member in contract.Properties)
        {
            if (FindMissingSetter(member, contract, hasConverter) is { } setter)
            {
                member.Set = setter;
            }
        }

        AddFactory(contract, hasConverter);
        OmittedDefaults.WriteWhereNeeded(contract);
    }

    /// <summary>What <see cref="Complete"/> makes settable is refused here, apart from the items of a tuple.</summary>
    public static void CompleteForInput(JsonTypeInfo contract, Func<Type, bool> hasConverter)
    {
        if (!HasAppMembers(contract) || contract.Type.IsAssignableTo(typeof(ITuple)))
        {
            Complete(contract, hasConverter);
            return;
        }

        AddPublicFields(contract, hasConverter);
        foreach (var member in contract.Properties)
        {
            if (FindMissingSetter(member, contract, hasConverter) is not null)
            {
                member.Set = new ClosedSetter(member.Get!).Set;
                member.ShouldSerialize = (_, _) => false;
            }
        }
    }

    private static bool HasAppMembers(JsonTypeInfo contract) =>
        contract.Kind == JsonTypeInfoKind.Object
        && Nullable.GetUnderlyingType(contract.Type) is null
        && !TypeNames.IsTandemType(contract.Type);

    // IncludeFields would fail for a field with a property's name, and for one that JSON cannot hold.
    private static void AddPublicFields(JsonTypeInfo contract, Func<Type, bool> hasConverter)
    {
        foreach (var field in contract.Type.GetFields(BindingFlags.Instance | BindingFlags.Public))
        {
            var name = field.GetCustomAttribute<JsonPropertyNameAttribute>()?.Name
                ?? contract.Options.PropertyNamingPolicy!.ConvertName(field.Name);
            var converter = field.GetCustomAttribute<JsonConverterAttribute>();
            var isTaken = contract.Properties.Any(member =>
                member.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
            );
            var isWritable =
                converter is not null || hasConverter(field.FieldType) || !TypeCheck.IsNonDataType(field.FieldType);
            if (isTaken || !isWritable || TypeState.IsIgnored(field))
            {
                continue;
            }

            var added = contract.CreateJsonPropertyInfo(field.FieldType, name);
            added.AttributeProvider = field;
            added.Get = field.GetValue;
            added.NumberHandling = field.GetCustomAttribute<JsonNumberHandlingAttribute>()?.Handling;
            added.CustomConverter = converter is null ? null : CreateConverter(converter, field.FieldType);
            contract.Properties.Add(added);
        }
    }

    private static JsonConverter? CreateConverter(JsonConverterAttribute attribute, Type valueType) =>
        attribute.ConverterType is { } type
            ? (JsonConverter?)Activator.CreateInstance(type)
            : attribute.CreateConverter(valueType);

    /// <summary>
    /// A way to set a member that the serializer writes but does not read. Null if it needs none, or has none.
    /// </summary>
    private static Action<object, object?>? FindMissingSetter(
        JsonPropertyInfo member,
        JsonTypeInfo owner,
        Func<Type, bool> hasConverter
    )
    {
        var isFrameworkClass = TypeNames.IsFrameworkType(owner.Type) && !owner.Type.IsValueType;
        if (member.Get is null || TypeState.IsRead(member, owner) || isFrameworkClass)
        {
            return null;
        }

        if (member.AttributeProvider is not MemberInfo declared || TypeState.IsIgnored(declared))
        {
            return null;
        }

        if (declared is FieldInfo field)
        {
            return CanRead(member, hasConverter) ? MemberFields.SetterOf(field, field.FieldType) : null;
        }

        var property = (PropertyInfo)declared;
        var isComputed =
            MemberFields.BackingFieldOf(property) is { } behind
            && TypeState.ComputedFields(owner).Any(behind.HasSameMetadataDefinitionAs);
        return isComputed || !CanRead(member, hasConverter) ? null : MemberFields.SetterOf(property);
    }

    // A member that could not be read is left to its initializer. LossGuard checks that this gives the same value.
    private static bool CanRead(JsonPropertyInfo member, Func<Type, bool> hasConverter) =>
        member.CustomConverter is not null || TypeCheck.SeemsReadable(member.PropertyType, hasConverter);

    private static void AddFactory(JsonTypeInfo contract, Func<Type, bool> hasConverter)
    {
        var type = contract.Type;
        if (type.IsAbstract || TypeNames.IsFrameworkType(type) || TypeState.CanCreate(contract))
        {
            return;
        }

        // No constructor will take the members that one had been matched with, so they need setters.
        var matched = contract.Properties.Where(member => member.AssociatedParameter is not null).ToList();
        if (type.GetConstructor(MemberFields.Declared, []) is { } constructor)
        {
            contract.CreateObject = () => constructor.Invoke(null);
        }
        else if (CanSkipConstructor(contract))
        {
            contract.CreateObject = () => RuntimeHelpers.GetUninitializedObject(type);
        }

        foreach (var member in matched)
        {
            member.Set ??= FindMissingSetter(member, contract, hasConverter);
        }
    }

    // Only where the JSON fills every field, so that no initializer is missed.
    private static bool CanSkipConstructor(JsonTypeInfo contract)
    {
        var filled = contract
            .Properties.Where(member => member.Get is not null && TypeState.IsRead(member, contract))
            .Select(TypeState.FieldOf)
            .OfType<FieldInfo>()
            .ToList();
        return MemberFields.All(contract.Type).All(field => filled.Exists(field.HasSameMetadataDefinitionAs));
    }

    // A stack is written from the top down, and pushing its items in that order turns it over.
    private static void KeepStackOrder(JsonTypeInfo contract)
    {
        var stack = MemberFields.Hierarchy(contract.Type).FirstOrDefault(IsStack);
        if (stack is null || contract.Kind != JsonTypeInfoKind.Enumerable)
        {
            return;
        }

        var clear = stack.GetMethod("Clear")!;
        var push = stack.GetMethod("Push")!;
        var previousCallback = contract.OnDeserialized;
        contract.OnDeserialized = read =>
        {
            var bottomFirst = ((IEnumerable)read).Cast<object?>().ToList();
            clear.Invoke(read, null);
            foreach (var item in bottomFirst)
            {
                push.Invoke(read, [item]);
            }

            previousCallback?.Invoke(read);
        };
    }

    private static bool IsStack(Type type)
    {
        var definition = type.IsGenericType ? type.GetGenericTypeDefinition() : type;
        return definition == typeof(Stack<>) || definition == typeof(ConcurrentStack<>) || definition == typeof(Stack);
    }

    // A caller may repeat the value that the member has anyway, as for a constant. That loses nothing.
    private sealed class ClosedSetter(Func<object, object?> get)
    {
        public void Set(object owner, object? value)
        {
            if (!ContentComparer.AreEqual(get(owner), value))
            {
                throw new JsonValueException(ClosedMember);
            }
        }
    }
}
