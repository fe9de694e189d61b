using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>Binds JSON from outside to a type, and names every unknown, missing or mistyped field.</summary>
internal static class JsonBinder
{
    public const string UnknownNameMessage = "This name is unknown.";

    private const int MaxShownNameLength = 80;

    public static T Bind<T>(JsonElement json)
    {
        var errors = new FieldErrors();
        var value = Bind(json, typeof(T), errors);
        errors.ThrowIfAny();
        return (T)value!;
    }

    /// <summary>The bound value, or null after adding to <paramref name="errors"/>.</summary>
    public static object? Bind(JsonElement json, Type type, FieldErrors errors) =>
        Bind(json, type, errors, TandemJson.Options);

    /// <summary>The same for one of the app's types, with options from <see cref="ValueJson"/>.</summary>
    public static object? Bind(JsonElement json, Type type, FieldErrors errors, JsonSerializerOptions options)
    {
        // Values are tried one by one only to explain a failure: good input is converted once.
        var shapeErrors = new FieldErrors();
        Check(json, type, isNullable: false, shapeErrors, options, tryValues: false);
        if (!shapeErrors.HasErrors && TryConvert(json, type, options, out var value, out _))
        {
            return value;
        }

        var errorsBefore = errors.All.Count;
        Check(json, type, isNullable: false, errors, options, tryValues: true);
        if (errors.All.Count == errorsBefore)
        {
            // No single field is at fault, so the value as a whole is.
            errors.Add("", FindConversionError(json, type, options));
        }

        return null;
    }

    /// <summary>Names the members in a merge patch that a caller may not set, nor remove.</summary>
    public static void CheckPatch(JsonElement patch, Type type, FieldErrors errors, JsonSerializerOptions options)
    {
        if (patch.ValueKind != JsonValueKind.Object)
        {
            return;
        }

        var contract = options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        var properties = contract.Properties.ToList();
        foreach (var derived in contract.PolymorphismOptions?.DerivedTypes ?? [])
        {
            properties.AddRange(options.GetTypeInfo(derived.DerivedType).Properties);
        }

        foreach (var member in patch.EnumerateObject())
        {
            var property = FindProperty(properties, member.Name);
            if (property is not null && ValueContracts.IsClosed(property))
            {
                errors.Add(member.Name, ValueContracts.ClosedMember);
            }
            else if ((property?.PropertyType ?? contract.ElementType) is { } memberType)
            {
                CheckPatch(member.Value, memberType, errors.Under(member.Name), options);
            }
        }
    }

    /// <summary>
    /// Adds the errors in a value's shape, and with <paramref name="tryValues"/> those of converting it too.
    /// </summary>
    private static void Check(
        JsonElement json,
        Type declared,
        bool isNullable,
        FieldErrors errors,
        JsonSerializerOptions options,
        bool tryValues
    )
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (type == typeof(JsonElement) || errors.IsFull)
        {
            return;
        }

        if (json.ValueKind == JsonValueKind.Null)
        {
            var allowsNull = isNullable || type != declared || declared == typeof(object);
            if (!allowsNull)
            {
                errors.Add("", "Must not be null.");
            }

            return;
        }

        var contract = options.GetTypeInfo(type);
        var isObject = json.ValueKind == JsonValueKind.Object;
        if (isObject && contract.Kind == JsonTypeInfoKind.Object && contract.PolymorphismOptions is null)
        {
            CheckMembers(json, contract, errors, tryValues);
        }
        else if (isObject && contract.Kind == JsonTypeInfoKind.Dictionary)
        {
            foreach (var entry in json.EnumerateObject())
            {
                CheckItem(entry.Value, contract, errors.Under(entry.Name), tryValues);
            }
        }
        else if (json.ValueKind == JsonValueKind.Array && contract.Kind == JsonTypeInfoKind.Enumerable)
        {
            foreach (var (index, item) in json.EnumerateArray().Index())
            {
                CheckItem(item, contract, errors.Under(Numbers.Format(index)), tryValues);
            }
        }
        else if (tryValues)
        {
            errors.Add("", FindConversionError(json, type, options));
        }
    }

    private static void CheckItem(JsonElement item, JsonTypeInfo collection, FieldErrors errors, bool tryValues) =>
        Check(item, collection.ElementType!, isNullable: false, errors, collection.Options, tryValues);

    private static void CheckMembers(JsonElement json, JsonTypeInfo contract, FieldErrors errors, bool tryValues)
    {
        var seen = new List<JsonPropertyInfo>();
        foreach (var member in json.EnumerateObject())
        {
            var name = member.Name;
            if (errors.IsFull)
            {
                return;
            }

            if (FindProperty(contract.Properties, name) is not { } property)
            {
                AddUnknownName(name, contract, errors);
                continue;
            }

            if (seen.Contains(property))
            {
                errors.Add(name, "This name appears twice.");
            }

            seen.Add(property);
            if (ValueContracts.IsClosed(property))
            {
                // It may repeat the value that the member has anyway, which only the conversion can tell.
                if (
                    tryValues
                    && FindConversionError(json, contract.Type, contract.Options) == ValueContracts.ClosedMember
                )
                {
                    errors.Add(name, ValueContracts.ClosedMember);
                }
            }
            else if (property.CustomConverter is null)
            {
                var isNullable = property.AssociatedParameter?.IsNullable ?? property.IsSetNullable;
                Check(member.Value, property.PropertyType, isNullable, errors.Under(name), contract.Options, tryValues);
            }
        }

        foreach (var property in contract.Properties)
        {
            if (IsRequired(property) && !seen.Contains(property))
            {
                errors.Add(property.Name, "This is required.");
            }
        }
    }

    private static JsonPropertyInfo? FindProperty(IEnumerable<JsonPropertyInfo> properties, string name) =>
        properties.FirstOrDefault(property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static void AddUnknownName(string name, JsonTypeInfo contract, FieldErrors errors)
    {
        if (contract.Properties.Any(property => property.IsExtensionData))
        {
            return;
        }

        var inputNames = contract.Properties.Where(IsInput).Select(property => property.Name);
        errors.Add(
            StorableText.Truncate(name, MaxShownNameLength),
            UnknownNameMessage,
            Spelling.Suggest(name, inputNames)
        );
    }

    private static bool IsInput(JsonPropertyInfo property) =>
        (property.Set is not null || property.AssociatedParameter is not null) && !ValueContracts.IsClosed(property);

    private static bool IsRequired(JsonPropertyInfo property) =>
        property.IsRequired
        || property.AssociatedParameter is { HasDefaultValue: false, IsNullable: false, IsMemberInitializer: false };

    private static string? FindConversionError(JsonElement json, Type type, JsonSerializerOptions options) =>
        TryConvert(json, type, options, out _, out var error) ? null : error;

    private static bool TryConvert(
        JsonElement json,
        Type type,
        JsonSerializerOptions options,
        out object? value,
        out string? error
    )
    {
        value = null;
        error = null;
        try
        {
            value = json.Deserialize(type, options);
        }
        catch (JsonValueException exception)
        {
            error = exception.Message;
        }
        catch (JsonException)
        {
            error = $"Must be {DescribeExpected(type, options)}; this is {TandemJson.Describe(json.ValueKind)}.";
        }
        catch (NotSupportedException)
        {
            error =
                $"No {TypeNames.Of(type)} can be made from this. "
                + "It needs a public constructor or a converter, and a derived type needs its discriminator.";
        }

        return error is null;
    }

    private static string DescribeExpected(Type type, JsonSerializerOptions options) =>
        Type.GetTypeCode(type) switch
        {
            TypeCode.String or TypeCode.Char => "a string",
            TypeCode.Boolean => "true or false",
            TypeCode.Single or TypeCode.Double or TypeCode.Decimal => "a number",
            >= TypeCode.SByte and <= TypeCode.UInt64 => $"a whole number that fits {type.Name}",
            _ => options.GetTypeInfo(type).Kind switch
            {
                JsonTypeInfoKind.Enumerable => "an array",
                JsonTypeInfoKind.None => $"a valid {type.Name}",
                _ => "an object",
            },
        };
}
