using System.Reflection;
using Npgsql;

namespace Tandem.Data;

/// <summary>A property with a setter and a plain type. It is generic so that a COPY need not box its values.</summary>
internal sealed class PlainColumn<TEntity, TValue>(PropertyInfo property, int index) : EntityColumn(property, index)
{
    private static readonly bool IsEnum = (Nullable.GetUnderlyingType(typeof(TValue)) ?? typeof(TValue)).IsEnum;
    private static readonly object NullParameter = CreateNullParameter();

    private readonly Func<TEntity, TValue> _get = property.GetMethod!.CreateDelegate<Func<TEntity, TValue>>();
    private readonly Action<TEntity, TValue> _set = property.SetMethod!.CreateDelegate<Action<TEntity, TValue>>();

    public override object ParameterOf(object? value) => value is null ? NullParameter : ToParameter(value);

    public override object? Get(object entity) => _get((TEntity)entity);

    public override void Set(object entity, object? value) => _set((TEntity)entity, (TValue)value!);

    public override Task WriteAsync(NpgsqlBinaryImporter importer, object entity, string databaseType)
    {
        var value = _get((TEntity)entity);
        if (value is null)
        {
            return importer.WriteNullAsync();
        }

        if (value is DateTimeOffset instant)
        {
            return importer.WriteAsync(instant.ToUniversalTime(), databaseType);
        }

        return IsEnum
            ? importer.WriteAsync(ToParameter(value), databaseType)
            : importer.WriteAsync(value, databaseType);
    }

    // A null has the type that the column's usual values are sent with, so that the statement stays prepared.
    private static object CreateNullParameter()
    {
        if (IsEnum)
        {
            return Statement.OrNull<int?>(null);
        }

        // A DateTime is usually in UTC, and so is sent as timestamptz.
        if (typeof(TValue) == typeof(DateTime?))
        {
            return Statement.OrNull<DateTimeOffset?>(null);
        }

        return Statement.OrNull(default(TValue));
    }
}
