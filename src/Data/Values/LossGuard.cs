using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>
/// Refuses, as it is written, a value that loses something which its type alone does not show. A sealed type whose
/// members cover its fields gets no check at all.
/// </summary>
internal static class LossGuard
{
    /// <summary>For values that may be read back.</summary>
    public static void GuardWhole(JsonTypeInfo contract, JsonSerializerOptions stored)
    {
        if (RefuseOpaque(contract))
        {
            return;
        }

        RefuseDerived(contract, stored, needsSameType: !contract.Type.IsAbstract);
        RefuseLostFields(contract, stored);
    }

    /// <summary>For values that are only read as JSON. An interface is the app's choice of what to show.</summary>
    public static void GuardReport(JsonTypeInfo contract, JsonSerializerOptions stored)
    {
        if (!RefuseOpaque(contract) && !contract.Type.IsInterface)
        {
            RefuseDerived(contract, stored, needsSameType: false);
        }
    }

    private static bool RefuseOpaque(JsonTypeInfo contract)
    {
        if (!TypeState.IsOpaque(contract))
        {
            return false;
        }

        contract.OnSerializing += _ => throw new ValueLossException(TypeCheck.OpaqueError(contract.Type));
        return true;
    }

    private static void RefuseDerived(JsonTypeInfo contract, JsonSerializerOptions stored, bool needsSameType)
    {
        var declared = contract.Type;
        if (contract.Kind != JsonTypeInfoKind.Object || declared.IsSealed || contract.PolymorphismOptions is not null)
        {
            return;
        }

        var isLostByType = new ConcurrentDictionary<Type, bool>();
        Func<Type, bool> computeIsLost = IsLost;
        contract.OnSerializing += value =>
        {
            var actual = value.GetType();
            if (actual != declared && isLostByType.GetOrAdd(actual, computeIsLost))
            {
                throw new ValueLossException(
                    $"It holds a {TypeNames.Of(actual)}, of which only the {TypeNames.Of(declared)} would be kept. "
                        + Remedies.ForBaseType(declared)
                );
            }
        };

        bool IsLost(Type actual)
        {
            // A proxy, as EF Core makes them, stands for its base class.
            if (actual.Assembly.IsDynamic)
            {
                return false;
            }

            return needsSameType || WrittenNames(stored.GetTypeInfo(actual)).Except(WrittenNames(contract)).Any();
        }
    }

    private static IEnumerable<string> WrittenNames(JsonTypeInfo contract) =>
        contract.Properties.Where(member => member.Get is not null).Select(member => member.Name);

    // A constructor or a setter may rebuild a field that the JSON lacks. Only reading a copy back shows whether it does.
    private static void RefuseLostFields(JsonTypeInfo contract, JsonSerializerOptions stored)
    {
        var fields = TypeState.UncoveredFields(contract);
        if (fields.Length == 0 || (contract.Kind == JsonTypeInfoKind.Object && !TypeState.CanCreate(contract)))
        {
            return;
        }

        contract.OnSerializing += value =>
        {
            if (TryCopy(value, stored.GetTypeInfo(contract.Type)) is not { } copy)
            {
                return;
            }

            var lost = Array.Find(fields, field =>
                !ContentComparer.AreEqual(field.GetValue(value), field.GetValue(copy))
            );
            if (lost is not null)
            {
                throw new ValueLossException(DescribeLostField(contract, lost));
            }
        };
    }

    private static string DescribeLostField(JsonTypeInfo contract, FieldInfo field)
    {
        var member = $"{TypeNames.Of(contract.Type)}.{TypeState.NameOf(field)}";
        if (contract.Kind == JsonTypeInfoKind.Object)
        {
            const string Change = "Make it a public property of a type that JSON can hold, mark it [JsonIgnore]";
            return $"{member} would be lost. {Remedies.For(contract.Type, Change)}";
        }

        return $"{member} would be lost, since JSON keeps only the items of a collection. "
            + Remedies.For(contract.Type, "Use a record that holds both it and the items, mark it [JsonIgnore]");
    }

    // Null for a value that cannot be read at all. That loses nothing in silence, since its reader gets an error.
    private static object? TryCopy(object value, JsonTypeInfo contract)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(value, contract);
        try
        {
            return JsonSerializer.Deserialize(json, contract);
        }
        catch (Exception exception) when (exception is NotSupportedException or InvalidOperationException)
        {
            return null;
        }
    }
}
