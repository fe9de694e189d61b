using System.Collections;
using System.Data.Common;
using System.Net;
using System.Net.NetworkInformation;
using System.Numerics;
using System.Text.Json;
using Dapper;

namespace Tandem.Data;

/// <summary>
/// How the values of a <see cref="ConvertedColumn"/> go into the table and come back. Nulls never get here.
/// </summary>
internal abstract class ColumnFormat
{
    /// <summary>Null if the column cannot hold the type.</summary>
    public static ColumnFormat? Choose(Type declared, CatalogColumn column, ValueJson values)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (EntityColumn.IsPlainType(type))
        {
            return ChoosePlain(type, column, values);
        }

        if (TypeHandlers.Find(type) is { } handler)
        {
            return new HandlerFormat(type, handler);
        }

        if (column.IsJson)
        {
            return new JsonFormat(type, values);
        }

        if (IsKnownToNpgsql(type))
        {
            return Create(typeof(NativeFormat<>), [type]);
        }

        return column.IsArray && ItemTypeOf(type) is { } item ? ChooseArray(type, item, column, values) : null;
    }

    public static Type? ItemTypeOf(Type collection)
    {
        var candidates = collection.GetInterfaces().Prepend(collection);
        var enumerable = candidates.FirstOrDefault(type =>
            type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IEnumerable<>)
        );
        return enumerable?.GenericTypeArguments[0];
    }

    /// <summary>What the database gets. It is a copy, which later changes to the value do not reach.</summary>
    public abstract object? ToStored(object value);

    public abstract object? FromStored(object stored);

    public virtual object ReadStored(DbDataReader reader, int ordinal) => reader.GetValue(ordinal);

    private static bool IsKnownToNpgsql(Type type) =>
        type.Namespace == "NpgsqlTypes"
        || type == typeof(BigInteger)
        || type == typeof(IPAddress)
        || type == typeof(IPNetwork)
        || type == typeof(PhysicalAddress);

    private static ColumnFormat? ChoosePlain(Type type, CatalogColumn column, ValueJson values)
    {
        // A string in a JSON column is the JSON itself, as it is for a property with a setter.
        if (column.IsJson && type != typeof(string))
        {
            return new JsonFormat(type, values);
        }

        // PostgreSQL would cast the value to text, from which Npgsql does not read it back.
        if (column.IsText && type != typeof(string) && type != typeof(char))
        {
            return null;
        }

        return Create(typeof(PlainFormat<>), [type.IsEnum ? Enum.GetUnderlyingType(type) : type], type);
    }

    private static ColumnFormat? ChooseArray(Type collection, Type item, CatalogColumn column, ValueJson values)
    {
        var plainItem = Nullable.GetUnderlyingType(item) ?? item;
        if (!EntityColumn.IsPlainType(item) && !IsKnownToNpgsql(plainItem))
        {
            var handler = TypeHandlers.Find(plainItem);
            return handler is null ? null : Create(typeof(HandledArrayFormat<>), [item], collection, values, handler);
        }

        var holdsText = column.Type is "text[]" or "character varying[]" or "bpchar[]";
        if (holdsText && item != typeof(string) && plainItem != typeof(char))
        {
            return null;
        }

        var stored = plainItem.IsEnum ? Enum.GetUnderlyingType(plainItem) : plainItem;
        if (plainItem != item)
        {
            stored = typeof(Nullable<>).MakeGenericType(stored);
        }

        return Create(typeof(PlainArrayFormat<,>), [item, stored], collection, values);
    }

    private static object? CopyIfArray(object? value) => value is Array array ? array.Clone() : value;

    private static ColumnFormat Create(Type definition, Type[] typeArguments, params object[] arguments) =>
        (ColumnFormat)Activator.CreateInstance(definition.MakeGenericType(typeArguments), arguments)!;

    private sealed class HandlerFormat(Type type, SqlMapper.ITypeHandler handler) : ColumnFormat
    {
        public override object? ToStored(object value) => CopyIfArray(handler.ToDatabase(value));

        public override object? FromStored(object stored) => handler.Parse(type, CopyIfArray(stored)!);
    }

    private sealed class JsonFormat(Type type, ValueJson values) : ColumnFormat
    {
        public override object ToStored(object value) => values.WriteAs(value, type);

        public override object? FromStored(object stored) =>
            JsonSerializer.Deserialize((string)stored, type, values.Stored);

        public override object ReadStored(DbDataReader reader, int ordinal) => reader.GetString(ordinal);
    }

    private sealed class NativeFormat<T> : ColumnFormat
    {
        public override object ToStored(object value) => value;

        public override object FromStored(object stored) => stored;

        public override object ReadStored(DbDataReader reader, int ordinal) => reader.GetFieldValue<T>(ordinal)!;
    }

    private sealed class PlainFormat<TStored>(Type type) : ColumnFormat
    {
        public override object ToStored(object value) => CopyIfArray(value)!;

        public override object FromStored(object stored) =>
            type.IsEnum ? Enum.ToObject(type, stored) : CopyIfArray(stored)!;

        public override object ReadStored(DbDataReader reader, int ordinal) => reader.GetFieldValue<TStored>(ordinal)!;
    }

    private abstract class ArrayFormat<TItem>(Type collection, ValueJson values) : ColumnFormat
    {
        public sealed override object? FromStored(object stored)
        {
            var items = ((Array)stored).Cast<object?>().Select(item => item is null ? default! : ToItem(item)).ToList();
            if (collection.IsAssignableFrom(typeof(List<TItem>)))
            {
                return items;
            }

            if (collection.IsArray)
            {
                return items.ToArray();
            }

            if (collection.IsAssignableFrom(typeof(HashSet<TItem>)))
            {
                return items.ToHashSet();
            }

            // The serializer knows how to build every other collection, the immutable ones included.
            return JsonSerializer.Deserialize(values.Write(items), collection, values.Stored);
        }

        protected abstract TItem ToItem(object stored);
    }

    private sealed class PlainArrayFormat<TItem, TStored>(Type collection, ValueJson values)
        : ArrayFormat<TItem>(collection, values)
    {
        private static readonly Type PlainItem = Nullable.GetUnderlyingType(typeof(TItem)) ?? typeof(TItem);

        public override object ToStored(object value) =>
            ((IEnumerable<TItem>)value)
                .Select(item => item is null ? default! : (TStored)EntityColumn.ToParameter(item))
                .ToArray();

        public override object ReadStored(DbDataReader reader, int ordinal) => reader.GetFieldValue<TStored[]>(ordinal);

        protected override TItem ToItem(object stored) =>
            (TItem)(PlainItem.IsEnum ? Enum.ToObject(PlainItem, stored) : stored);
    }

    private sealed class HandledArrayFormat<TItem>(Type collection, ValueJson values, SqlMapper.ITypeHandler handler)
        : ArrayFormat<TItem>(collection, values)
    {
        public override object ToStored(object value)
        {
            var items = ((IEnumerable)value)
                .Cast<object?>()
                .Select(item => item is null ? null : handler.ToDatabase(item))
                .ToArray();
            if (Array.IndexOf(items, null) >= 0)
            {
                throw new TandemException(
                    ErrorCodes.Invalid,
                    $"An array of {typeof(TItem).Name} cannot hold null. Take the item out."
                );
            }

            // Without items there is no type to go by, but an empty array of text can be cast to any.
            var stored = Array.CreateInstance(items.FirstOrDefault()?.GetType() ?? typeof(string), items.Length);
            Array.Copy(items, stored, items.Length);
            return stored;
        }

        protected override TItem ToItem(object stored) => (TItem)handler.Parse(typeof(TItem), stored)!;
    }
}
