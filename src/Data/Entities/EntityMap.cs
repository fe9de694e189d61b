using System.Collections;
using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace Tandem.Data;

/// <summary>How a class maps to its table, by convention and DataAnnotations.</summary>
internal sealed class EntityMap
{
    private static readonly ConcurrentDictionary<Type, EntityMap> Maps = new();

    private readonly object? _noKey;

    private EntityMap(Type type)
    {
        Type = type;
        var table = type.GetCustomAttribute<TableAttribute>();
        Table = new(table?.Name ?? Plural(JsonNamingPolicy.SnakeCaseLower.ConvertName(type.Name)), table?.Schema is { } schema ? new SchemaName(schema) : null);
        var properties = type.GetProperties(BindingFlags.Public | BindingFlags.Instance).Select(property => property.DeclaringType!.GetProperty(property.Name, BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)!)
            .Where(property => property is { CanRead: true, CanWrite: true } && property.GetIndexParameters().Length == 0 && !property.IsDefined(typeof(NotMappedAttribute)))
            .Where(property => EntityColumn.CanHold(property.PropertyType)
                || (property.IsDefined(typeof(ColumnAttribute)) ? throw Unusable($"{property.Name} has [Column], but a column holds only a plain type or an array of one.") : false));
        Columns = [.. properties.Select((property, index) => EntityColumn.For(type, property, index))];
        Key = Marked<KeyAttribute>() ?? Named("Id") ?? throw Unusable("it has no property Id, and none with [Key].");
        Version = Marked<ConcurrencyCheckAttribute>();
        Timestamps = Array.FindAll(Columns, column => column.Property.Name is "CreatedAt" or "UpdatedAt" && column.Property.PropertyType == typeof(DateTimeOffset));
        UpdatedAt = Array.Find(Timestamps, column => column.Property.Name == "UpdatedAt");
        var isNumbered = Key.Property.PropertyType == typeof(long) || Key.Property.PropertyType == typeof(int);
        IsKeyGenerated = OptionOf(Key) is { } option ? option != DatabaseGeneratedOption.None : isNumbered;
        Generated = Array.FindAll(Columns, column => column != Key && OptionOf(column) is DatabaseGeneratedOption.Identity or DatabaseGeneratedOption.Computed);
        _noKey = Key.Property.PropertyType.IsValueType ? Activator.CreateInstance(Key.Property.PropertyType) : null;
        CacheLifetime = type.GetCustomAttribute<CachedEntityAttribute>() is { } cached ? Durations.Parse(cached.Lifetime) : null;
        SelectList = string.Join(", ", Columns.Select(column => $"{column.Name} AS {Identifier.Quote(column.Property.Name)}"));
        FindSql = $"SELECT {SelectList} FROM {Table} WHERE {Key.Name} = $1{Key.Cast}";
        _ = type.GetConstructor(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance, []) ?? throw Unusable("it has no constructor without parameters. That may be private.");
        if (Array.Find(Columns, column => EntityColumn.IsArrayOfEnum(column.Property.PropertyType)) is { Property.Name: var name })
        {
            throw Unusable($"{name} is an array of an enum. Store an array of numbers instead, and give {name} [NotMapped].");
        }

        if (Version is not null && Version.Property.PropertyType != typeof(int) && Version.Property.PropertyType != typeof(long))
        {
            throw Unusable("its [ConcurrencyCheck] property must be an int or a long.");
        }
    }

    public Type Type { get; }

    public TableName Table { get; }

    public EntityColumn[] Columns { get; }

    public EntityColumn Key { get; }

    public bool IsKeyGenerated { get; }

    public EntityColumn? Version { get; }

    /// <summary>Set on insert unless they have a value.</summary>
    public EntityColumn[] Timestamps { get; }

    public EntityColumn? UpdatedAt { get; }

    /// <summary>Columns besides the key that only the database writes.</summary>
    public EntityColumn[] Generated { get; }

    public TimeSpan? CacheLifetime { get; }

    public string SelectList { get; }

    public string FindSql { get; }

    /// <summary>Invalidates every cached row of the table.</summary>
    public string CacheTag => $"entity {Table}";

    public static EntityMap Of(Type type) => Maps.GetOrAdd(type, static type => new(type));

    public string CacheTagOf(object key) => string.Create(CultureInfo.InvariantCulture, $"{CacheTag} {key}");

    public EntityColumn[] UnsetTimestampsOf(object entity) => Array.FindAll(Timestamps, column => (DateTimeOffset)column.Get(entity)! == default);

    public bool HasKey(object entity) => !Equals(Key.Get(entity), _noKey);

    /// <summary>So that the <c>int</c> 7 finds the entity whose <c>long</c> key is 7.</summary>
    public object KeyFrom(object id) => id.GetType() == Key.Property.PropertyType ? id
        : id is IConvertible && Key.Property.PropertyType.IsPrimitive ? Convert.ChangeType(id, Key.Property.PropertyType, CultureInfo.InvariantCulture)
        : throw new ArgumentException($"The key of {Type.Name} is a {Key.Property.PropertyType.Name}, not a {id.GetType().Name}.", nameof(id));

    public EntityColumn ColumnOf(MemberInfo member) => Named(member.Name) ?? throw new NotSupportedException($"{Type.Name}.{member.Name} has no column.");

    /// <summary>Arrays are copied, so that a change inside one shows.</summary>
    public object?[] ValuesOf(object entity)
    {
        var values = new object?[Columns.Length];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = Copy(Columns[index].Get(entity));
        }

        return values;
    }

    public object Fill(object? entity, object?[] values)
    {
        entity ??= Activator.CreateInstance(Type, nonPublic: true)!;
        Array.ForEach(Columns, column => column.Set(entity, Copy(values[column.Index])));
        return entity;
    }

    public EntityColumn[] ChangedIn(object entity, object?[] original) =>
        Array.FindAll(Columns, column => !Generated.Contains(column) && !StructuralComparisons.StructuralEqualityComparer.Equals(column.Get(entity), original[column.Index]));

    private static object? Copy(object? value) => value is Array array ? array.Clone() : value;

    private static DatabaseGeneratedOption? OptionOf(EntityColumn column) => column.Property.GetCustomAttribute<DatabaseGeneratedAttribute>()?.DatabaseGeneratedOption;

    private static string Plural(string name) => name switch
    {
        [.., not ('a' or 'e' or 'o' or 'u'), 'y'] => name[..^1] + "ies",
        [.., 's' or 'x' or 'z'] or [.., 'c' or 's', 'h'] => name + "es",
        _ => name + "s",
    };

    private EntityColumn? Named(string name) => Array.Find(Columns, column => column.Property.Name == name);

    private EntityColumn? Marked<TAttribute>() => Array.FindAll(Columns, column => column.Property.IsDefined(typeof(TAttribute))) switch
    {
        [] => null,
        [var only] => only,
        _ => throw Unusable($"only one property can have [{typeof(TAttribute).Name.Replace("Attribute", "", StringComparison.Ordinal)}]."),
    };

    private InvalidOperationException Unusable(string reason) => new($"{Type.Name} cannot be an entity: {reason}");
}
