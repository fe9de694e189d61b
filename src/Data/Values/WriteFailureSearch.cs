using System.Collections;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>
/// Finds the member at which writing a value failed, since most of the serializer's exceptions name none. It walks the
/// value in the serializer's order, and only after a failure, so a write that succeeds pays nothing for it.
/// </summary>
internal sealed class WriteFailureSearch(JsonSerializerOptions options)
{
    private const int MaxNamesInDeepPath = 3;

    private readonly List<object> _ancestors = [];

    /// <summary>
    /// Null if no member is at fault, as when a lazy sequence or a property's own converter has failed.
    /// </summary>
    public WriteFailure? Find(object? value, Type type)
    {
        try
        {
            return Search(value, type, path: "", numbers: null);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // The caller reports the serializer's exception instead.
            return null;
        }
    }

    private WriteFailure? Search(object? value, Type declared, string path, JsonNumberHandling? numbers)
    {
        if (value is null)
        {
            return null;
        }

        var contract = ContractOf(value, declared);
        if (contract.Kind == JsonTypeInfoKind.None && !CollectionConverters.Handles(contract.Type))
        {
            return FindLeafError(value, contract, numbers) is { } error ? new WriteFailure(path, error) : null;
        }

        if (FindNestingFailure(value, path) is { } nesting)
        {
            return nesting;
        }

        _ancestors.Add(value);
        var failure = contract.Kind switch
        {
            JsonTypeInfoKind.Object => SearchMembers(value, contract, path),
            JsonTypeInfoKind.Dictionary => SearchEntries((IEnumerable)value, contract, path, numbers),
            _ => SearchItems((IEnumerable)value, contract, path, numbers),
        };
        _ancestors.RemoveAt(_ancestors.Count - 1);
        return failure;
    }

    private JsonTypeInfo ContractOf(object value, Type declared)
    {
        var contract = options.GetTypeInfo(Nullable.GetUnderlyingType(declared) ?? declared);
        var usesActualType = declared == typeof(object) || contract.PolymorphismOptions is not null;
        return usesActualType ? options.GetTypeInfo(value.GetType()) : contract;
    }

    private WriteFailure? FindNestingFailure(object value, string path)
    {
        if (_ancestors.Contains(value, ReferenceEqualityComparer.Instance))
        {
            return new WriteFailure(
                path,
                $"It leads back to the {TypeNames.Of(value.GetType())} that holds it, and JSON has no cycles. "
                    + "Mark it [JsonIgnore], or hold an id instead."
            );
        }

        if (_ancestors.Count >= options.MaxDepth)
        {
            return new WriteFailure(
                string.Join('.', path.Split('.').Take(MaxNamesInDeepPath + 1)),
                $"It goes on for more than {options.MaxDepth} levels. Hold the items in a list, or mark it [JsonIgnore]."
            );
        }

        return null;
    }

    private WriteFailure? SearchMembers(object owner, JsonTypeInfo contract, string path)
    {
        foreach (var member in contract.Properties.Where(member => member.Get is not null))
        {
            var memberPath = $"{path}.{TypeNames.Of(member)}";
            object? value;
            try
            {
                value = member.Get!(owner);
            }
            catch (Exception exception) when (exception is not OperationCanceledException)
            {
                // The exception's message stays out, since REST callers may read this one.
                var remedy = Remedies.For(contract.Type, "Mark it [JsonIgnore], make it a method");
                return new WriteFailure(memberPath, $"Its getter threw {exception.GetType().Name}. {remedy}");
            }

            if (member.CustomConverter is not null || member.ShouldSerialize?.Invoke(owner, value) == false)
            {
                continue;
            }

            var numbers = member.NumberHandling ?? contract.NumberHandling;
            if (Search(value, member.PropertyType, memberPath, numbers) is { } failure)
            {
                return failure;
            }
        }

        return null;
    }

    private WriteFailure? SearchItems(
        IEnumerable items,
        JsonTypeInfo contract,
        string path,
        JsonNumberHandling? numbers
    )
    {
        var itemType = contract.ElementType ?? contract.Type.GenericTypeArguments[0];
        foreach (var item in items)
        {
            if (Search(item, itemType, path, numbers) is { } failure)
            {
                return failure;
            }
        }

        return null;
    }

    private WriteFailure? SearchEntries(
        IEnumerable entries,
        JsonTypeInfo contract,
        string path,
        JsonNumberHandling? numbers
    )
    {
        foreach (var entry in entries)
        {
            // A KeyValuePair and a DictionaryEntry share these names, but no interface.
            var key = entry.GetType().GetProperty("Key")!.GetValue(entry)!;
            var value = entry.GetType().GetProperty("Value")!.GetValue(entry);
            if (!CanWriteKey(key, contract.KeyType!))
            {
                return new WriteFailure(
                    path,
                    $"A key in JSON is text, which a {TypeNames.Of(key.GetType())} is not. Use a list of pairs, "
                        + "or give Tandem a converter that writes the key as a string or a number, with AddJsonConverter."
                );
            }

            if (Search(value, contract.ElementType!, path, numbers) is { } failure)
            {
                return failure;
            }
        }

        return null;
    }

    private bool CanWriteKey(object key, Type keyType)
    {
        var trialType = typeof(Dictionary<,>).MakeGenericType(keyType, typeof(int));
        var trial = (IDictionary)Activator.CreateInstance(trialType)!;
        trial.Add(key, 0);
        try
        {
            JsonSerializer.Serialize(trial, trialType, options);
            return true;
        }
        catch (NotSupportedException)
        {
            return false;
        }
    }

    private static string? FindLeafError(object value, JsonTypeInfo contract, JsonNumberHandling? numbers)
    {
        try
        {
            JsonSerializer.Serialize(value, contract);
            return null;
        }
        catch (ArgumentException) when (value is double or float or Half)
        {
            if (numbers?.HasFlag(JsonNumberHandling.AllowNamedFloatingPointLiterals) == true)
            {
                return null;
            }

            return "JSON has only finite numbers. Use null for this one, or mark the member "
                + "[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)].";
        }
        catch (NotSupportedException) when (TypeCheck.IsNonDataType(contract.Type))
        {
            return TypeCheck.NonDataError(contract.Type);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return $"Writing this {TypeNames.Of(contract.Type)} failed with {exception.GetType().Name}. "
                + "Correct the value or its converter.";
        }
    }
}
