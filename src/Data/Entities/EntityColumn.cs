using System.ComponentModel.DataAnnotations.Schema;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Npgsql;

namespace Tandem.Data;

/// <summary>One property or public field of an entity and its column.</summary>
internal abstract class EntityColumn(MemberInfo member, int index)
{
    public MemberInfo Member => member;

    public Type ValueType { get; } = member is FieldInfo info ? info.FieldType : ((PropertyInfo)member).PropertyType;

    public int Index => index;

    /// <summary>Unchecked, since a relation may have a name that no column can.</summary>
    public string PlainName { get; } =
        member.GetCustomAttribute<ColumnAttribute>()?.Name ?? JsonNamingPolicy.SnakeCaseLower.ConvertName(member.Name);

    public ColumnName Name => field ??= new(PlainName);

    /// <summary>Whether the table has it. That is taken for granted of a plain property with a setter.</summary>
    public virtual bool IsStored => true;

    /// <summary>For a parameter whose column has a type that its property's does not imply, such as <c>jsonb</c> for a string.</summary>
    public virtual string Cast { get; } =
        member.GetCustomAttribute<ColumnAttribute>()?.TypeName is { } type ? $"::{type}" : "";

    public bool IsNullable { get; } = NullabilityOf(member) != NullabilityState.NotNull;

    /// <summary>Unlike <see cref="IsNullable"/>, false in code without nullable annotations.</summary>
    public bool IsDeclaredNullable { get; } = NullabilityOf(member) == NullabilityState.Nullable;

    /// <summary>
    /// A field, or a get-only property of a plain type. It is stored if it has a column, and else left out in silence,
    /// so it cannot be the key or the version.
    /// </summary>
    public bool IsOptional { get; } =
        member is not PropertyInfo property || (!property.CanWrite && CanHold(property.PropertyType));

    /// <summary>Whether a type is plain: one that Npgsql and Dapper take as it is.</summary>
    public static bool CanHold(Type type)
    {
        var plain = Nullable.GetUnderlyingType(type) ?? type;
        if (plain.IsArray)
        {
            return !IsArrayOfEnum(plain) && CanHold(plain.GetElementType()!);
        }

        var isSystemValue = plain.Namespace == "System" && plain.IsValueType && !plain.IsAssignableTo(typeof(ITuple));
        return isSystemValue || plain.IsEnum || plain == typeof(string);
    }

    /// <summary>Npgsql writes no such array.</summary>
    public static bool IsArrayOfEnum(Type type) =>
        type.GetElementType() is { } item && (Nullable.GetUnderlyingType(item) ?? item).IsEnum;

    public static EntityColumn For(Type entity, PropertyInfo property, int index) =>
        (EntityColumn)
            Activator.CreateInstance(
                typeof(Typed<,>).MakeGenericType(entity, property.PropertyType),
                BindingFlags.Instance | BindingFlags.Public | BindingFlags.DoNotWrapExceptions,
                null,
                [property, index],
                null
            )!;

    /// <summary>An enum is stored as its number, and Npgsql takes an instant only in UTC.</summary>
    public static object ToParameter(object value) =>
        value switch
        {
            Enum member => Convert.ChangeType(member, Enum.GetUnderlyingType(member.GetType()), null),
            DateTimeOffset instant => instant.ToUniversalTime(),
            IConvertible or Guid or Array => value,
            _ => ThroughHandler(value),
        };

    /// <summary>The same for a value of this column, which may be null.</summary>
    public abstract object ParameterOf(object? value);

    public abstract object? Get(object entity);

    public abstract void Set(object entity, object? value);

    /// <summary>The entity's value in a form that later changes to it do not reach, and that compares by content.</summary>
    public virtual object? Snapshot(object entity) => Copy(Get(entity));

    public virtual void Restore(object entity, object? snapshot) => Set(entity, Copy(snapshot));

    public abstract Task WriteAsync(NpgsqlBinaryImporter importer, object entity, string databaseType);

    private static NullabilityState NullabilityOf(MemberInfo member)
    {
        var context = new NullabilityInfoContext();
        return member is FieldInfo field
            ? context.Create(field).ReadState
            : context.Create((PropertyInfo)member).ReadState;
    }

    private static object? Copy(object? value) => value is Array array ? array.Clone() : value;

    private static object ThroughHandler(object value)
    {
        var type = value.GetType();
        if (TypeHandlers.Find(type) is not { } handler || CanHold(type))
        {
            return value;
        }

        return handler.ToDatabase(value) ?? DBNull.Value;
    }

    private sealed class Typed<TEntity, TValue>(PropertyInfo property, int index) : EntityColumn(property, index)
    {
        private static readonly bool NeedsConversion = (
            Nullable.GetUnderlyingType(typeof(TValue)) ?? typeof(TValue)
        ).IsEnum;

        // Typed as the usual values are: an enum's number is an int, and a DateTime is in UTC.
        private static readonly object Null =
            NeedsConversion ? Statement.OrNull<int?>(null)
            : typeof(TValue) == typeof(DateTime?) ? Statement.OrNull<DateTimeOffset?>(null)
            : Statement.OrNull(default(TValue));

        private readonly Func<TEntity, TValue> _get = property.GetMethod!.CreateDelegate<Func<TEntity, TValue>>();
        private readonly Action<TEntity, TValue> _set = property.SetMethod!.CreateDelegate<Action<TEntity, TValue>>();

        public override object ParameterOf(object? value) => value is null ? Null : ToParameter(value);

        public override object? Get(object entity) => _get((TEntity)entity);

        public override void Set(object entity, object? value) => _set((TEntity)entity, (TValue)value!);

        public override Task WriteAsync(NpgsqlBinaryImporter importer, object entity, string databaseType) =>
            _get((TEntity)entity) switch
            {
                null => importer.WriteNullAsync(),
                DateTimeOffset instant => importer.WriteAsync(instant.ToUniversalTime(), databaseType),
                var value when NeedsConversion => importer.WriteAsync(ToParameter(value), databaseType),
                var value => importer.WriteAsync(value, databaseType),
            };
    }
}
