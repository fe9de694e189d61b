using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace Tandem.Data;

/// <summary>How a class maps to its table, by convention and DataAnnotations.</summary>
internal sealed class EntityMap
{
    private readonly object? _noKey;
    private readonly Lock _binding = new();
    private volatile bool _isBound;

    public EntityMap(Type type, ValueJson values)
    {
        Values = values;
        Type = type;
        var table = type.GetCustomAttribute<TableAttribute>();
        Table = new(
            table?.Name ?? Plural(JsonNamingPolicy.SnakeCaseLower.ConvertName(type.Name)),
            table?.Schema is { } schema ? new SchemaName(schema) : null
        );
        Columns = FindColumns(type);
        Key = Marked<KeyAttribute>()
            ?? Array.Find(Columns, column => column is { Member.Name: "Id", IsOptional: false })
            ?? throw Unusable(
                "it has no property Id, and none with [Key]. A key needs a setter, which may be private."
            );
        Version = Marked<ConcurrencyCheckAttribute>();
        var isNumbered = Key.ValueType == typeof(long) || Key.ValueType == typeof(int);
        IsKeyGenerated = OptionOf(Key) is { } option ? option != DatabaseGeneratedOption.None : isNumbered;
        _noKey = Key.ValueType.IsValueType ? Activator.CreateInstance(Key.ValueType) : null;
        CacheLifetime = type.GetCustomAttribute<CachedEntityAttribute>() is { } cached
            ? Durations.Parse(cached.Lifetime)
            : null;
        UseColumns(Array.FindAll(Columns, column => column.IsStored));
        _isBound = Array.TrueForAll(Columns, column => column.IsStored);
        _ = type.GetConstructor(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance, [])
            ?? throw Unusable("it has no constructor without parameters. That may be private.");
        if (Version is not null && Version.ValueType != typeof(int) && Version.ValueType != typeof(long))
        {
            throw Unusable("its [ConcurrencyCheck] property must be an int or a long.");
        }
    }

    public Type Type { get; }

    public ValueJson Values { get; }

    public TableName Table { get; }

    /// <summary>All properties that may have a column.</summary>
    public EntityColumn[] Columns { get; }

    /// <summary>Those that do have one.</summary>
    public EntityColumn[] Stored { get; private set; }

    /// <summary>Whether <see cref="Stored"/> is complete.</summary>
    public bool IsBound => _isBound;

    public EntityColumn Key { get; }

    public bool IsKeyGenerated { get; private set; }

    public EntityColumn? Version { get; }

    /// <summary>Set on insert unless they have a value.</summary>
    public EntityColumn[] Timestamps { get; private set; }

    public EntityColumn? UpdatedAt { get; private set; }

    /// <summary>Columns besides the key that only the database writes.</summary>
    public EntityColumn[] Generated { get; private set; }

    public TimeSpan? CacheLifetime { get; }

    public string SelectList { get; private set; }

    public string FindSql { get; private set; }

    /// <summary>Invalidates every cached row of the table.</summary>
    public string CacheTag => $"entity {Table}";

    /// <summary>A select list that <see cref="ParserFor"/> can read: the plain columns first, for Dapper.</summary>
    public static string ListOf(IEnumerable<EntityColumn> columns) =>
        string.Join(
            ", ",
            columns
                .OrderBy(column => column is ConvertedColumn)
                .Select(column => $"{column.Name} AS {Identifier.Quote(column.Member.Name)}")
        );

    public Func<DbDataReader, object> ParserFor(DbDataReader reader, EntityColumn[] columns)
    {
        var converted = columns.OfType<ConvertedColumn>().ToArray();
        var plainCount = columns.Length - converted.Length;
        var parsePlain = plainCount == 0 ? null : Dapper.SqlMapper.GetRowParser(reader, Type, 0, plainCount);
        var nullable = columns
            .Where(column => column is not ConvertedColumn)
            .Index()
            .Where(plain => plain.Item.IsDeclaredNullable)
            .ToArray();
        return row =>
        {
            var entity = parsePlain?.Invoke(row) ?? Activator.CreateInstance(Type, nonPublic: true)!;

            // Dapper skips a NULL, which would leave the property with its initial value.
            foreach (var (ordinal, column) in nullable)
            {
                if (row.IsDBNull(ordinal) && column.Get(entity) is not null)
                {
                    column.Set(entity, null);
                }
            }

            for (var index = 0; index < converted.Length; index++)
            {
                converted[index].Load(entity, row, plainCount + index);
            }

            return entity;
        };
    }

    /// <summary>Runs a query whose select list is <see cref="SelectList"/>.</summary>
    public async Task<List<T>> QueryAsync<T>(ISqlSession session, Statement query)
    {
        using var borrowed = await session.BorrowAsync();
        await using var batch = Statement.Batch(borrowed.Connection, query);
        await using var reader = await batch.ExecuteReaderAsync();
        var parse = ParserFor(reader, Stored);
        List<T> entities = [];
        while (await reader.ReadAsync())
        {
            entities.Add((T)parse(reader));
        }

        return entities;
    }

    /// <summary>Matches the properties with the table, once. Returns those that hold data but have no column.</summary>
    public List<EntityColumn> Bind(List<CatalogColumn> tableColumns)
    {
        lock (_binding)
        {
            List<EntityColumn> skipped = [];
            if (_isBound)
            {
                return skipped;
            }

            foreach (var column in Columns.OfType<ConvertedColumn>())
            {
                Bind(column, tableColumns.Find(candidate => candidate.Name == column.PlainName));
                if (!column.IsStored && !column.MayBeRelation && column.Member is PropertyInfo { CanWrite: true })
                {
                    skipped.Add(column);
                }
            }

            UseColumns(Array.FindAll(Columns, column => column.IsStored));
            _isBound = true;
            return skipped;
        }
    }

    public string CacheTagOf(object key) => string.Create(CultureInfo.InvariantCulture, $"{CacheTag} {key}");

    public EntityColumn[] UnsetTimestampsOf(object entity) =>
        Array.FindAll(Timestamps, column => (DateTimeOffset)column.Get(entity)! == default);

    public bool HasKey(object entity) => !Equals(Key.Get(entity), _noKey);

    /// <summary>So that the <c>int</c> 7 finds the entity whose <c>long</c> key is 7.</summary>
    public object KeyFrom(object id) =>
        id.GetType() == Key.ValueType ? id
        : id is IConvertible && Key.ValueType.IsPrimitive
            ? Convert.ChangeType(id, Key.ValueType, CultureInfo.InvariantCulture)
        : throw new ArgumentException(
            $"The key of {Type.Name} is a {Key.ValueType.Name}, not a {id.GetType().Name}.",
            nameof(id)
        );

    public EntityColumn ColumnOf(MemberInfo member)
    {
        if (Named(member.Name) is not { } column || (IsBound && !column.IsStored))
        {
            throw new NotSupportedException($"{Type.Name}.{member.Name} has no column.");
        }

        return column;
    }

    /// <summary>Snapshots, so that a change inside a value shows. The key stays as it is, since it finds the entity.</summary>
    public object?[] ValuesOf(object entity)
    {
        var values = new object?[Columns.Length];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = SnapshotOf(Columns[index], entity);
        }

        return values;
    }

    public object Fill(object? entity, object?[] values)
    {
        entity ??= Activator.CreateInstance(Type, nonPublic: true)!;
        foreach (var column in Stored)
        {
            if (column == Key)
            {
                column.Set(entity, values[column.Index]);
            }
            else
            {
                column.Restore(entity, values[column.Index]);
            }
        }

        return entity;
    }

    public EntityColumn[] ChangedIn(object entity, object?[] original) =>
        Array.FindAll(Stored, column =>
            !Generated.Contains(column) && HasChanged(column, entity, original[column.Index])
        );

    private static EntityColumn[] FindColumns(Type type)
    {
        List<EntityColumn> columns = [];
        foreach (var inherited in type.GetProperties(BindingFlags.Public | BindingFlags.Instance))
        {
            // Only the declaring type shows a private setter.
            var property = inherited
                .DeclaringType!.GetProperties(MemberFields.Declared)
                .First(inherited.HasSameMetadataDefinitionAs);
            var holdsEvents = property.Name == "Events" && type.IsAssignableTo(typeof(IRaisesEvents));
            var isIndexer = property.GetIndexParameters().Length > 0;
            if (!property.CanRead || isIndexer || property.IsDefined(typeof(NotMappedAttribute)) || holdsEvents)
            {
                continue;
            }

            if (EntityColumn.CanHold(property.PropertyType))
            {
                if (property.CanWrite)
                {
                    columns.Add(EntityColumn.For(type, property, columns.Count));
                }
                else if (MemberFields.SetterOf(property) is { } setField && !SharesItsField(property, type))
                {
                    columns.Add(new ConvertedColumn(property, columns.Count, setField));
                }
            }
            else if (MemberFields.SetterOf(property) is { } set)
            {
                columns.Add(new ConvertedColumn(property, columns.Count, set));
            }
        }

        foreach (var field in type.GetFields(BindingFlags.Public | BindingFlags.Instance))
        {
            if (!field.IsDefined(typeof(NotMappedAttribute)))
            {
                columns.Add(new ConvertedColumn(field, columns.Count, field.SetValue));
            }
        }

        return [.. columns];
    }

    private static DatabaseGeneratedOption? OptionOf(EntityColumn column) =>
        column.Member.GetCustomAttribute<DatabaseGeneratedAttribute>()?.DatabaseGeneratedOption;

    private static string Plural(string name) =>
        name switch
        {
            [.., not ('a' or 'e' or 'o' or 'u'), 'y'] => name[..^1] + "ies",
            [.., 's' or 'x' or 'z'] or [.., 'c' or 's', 'h'] => name + "es",
            _ => name + "s",
        };

    // Several members may show one field. Only one of them may fill it, or the last column would overwrite the others.
    private static bool SharesItsField(PropertyInfo property, Type entity)
    {
        if (MemberFields.Behind(property) is not { } field)
        {
            return false;
        }

        var properties = MemberFields.Hierarchy(entity).SelectMany(owner => owner.GetProperties(MemberFields.Declared));
        var writable = properties.Where(other =>
            other is { CanWrite: true, GetMethod.IsPublic: true } && !other.IsDefined(typeof(NotMappedAttribute))
        );
        return writable.SelectMany(MemberFields.UsedBy).Any(field.HasSameMetadataDefinitionAs);
    }

    private bool IsGenerated(EntityColumn column)
    {
        if (column == Key)
        {
            return false;
        }

        if (OptionOf(column) is { } option)
        {
            return option != DatabaseGeneratedOption.None;
        }

        return column.IsOptional
            && column is ConvertedColumn { CatalogColumn: { IsGenerated: true } or { HasSequence: true } };
    }

    private object? SnapshotOf(EntityColumn column, object entity) =>
        column == Key && column is ConvertedColumn ? column.Get(entity) : column.Snapshot(entity);

    private bool HasChanged(EntityColumn column, object entity, object? original)
    {
        var current = column is ConvertedColumn ? SnapshotOf(column, entity) : column.Get(entity);
        return !StructuralComparisons.StructuralEqualityComparer.Equals(current, original);
    }

    [MemberNotNull(nameof(Stored), nameof(SelectList), nameof(FindSql), nameof(Timestamps), nameof(Generated))]
    private void UseColumns(EntityColumn[] stored)
    {
        Stored = stored;
        Timestamps = Array.FindAll(stored, column =>
            column.Member.Name is "CreatedAt" or "UpdatedAt" && column.ValueType == typeof(DateTimeOffset)
        );
        UpdatedAt = Array.Find(Timestamps, column => column.Member.Name == "UpdatedAt");
        Generated = Array.FindAll(stored, IsGenerated);
        SelectList = ListOf(stored);
        FindSql = $"SELECT {SelectList} FROM {Table} WHERE {Key.Name} = $1{Key.Cast}";
    }

    private void Bind(ConvertedColumn column, CatalogColumn? found)
    {
        var property = column.Member;
        var isDemanded =
            !column.IsOptional && (column == Key || IsGenerated(column) || property.IsDefined(typeof(ColumnAttribute)));

        // Apps have mapped a string to the column, and kept the parsed value in a property of the column's name.
        var isTaken = Array.Exists(Columns, other =>
            other != column
            && other.PlainName == column.PlainName
            && (other.IsStored || (!other.IsOptional && other.Member.IsDefined(typeof(ColumnAttribute))))
        );
        if (!isDemanded && (found is null || (found.IsGenerated && !column.IsOptional) || isTaken))
        {
            return;
        }

        if (found is null)
        {
            throw Unusable($"{Table} has no column {column.PlainName} for {property.Name}. Add it in a migration.");
        }

        if (!column.TryBind(found, Values) && (isDemanded || !column.MayBeRelation))
        {
            throw Unusable(
                $"{property.Name} is a {TypeNames.Of(column.ValueType)}, which its column of the type "
                    + $"{found.Type} cannot hold. Make the column jsonb, add a Dapper type handler, "
                    + "or mark the property [NotMapped]."
            );
        }
    }

    private EntityColumn? Named(string name) => Array.Find(Columns, column => column.Member.Name == name);

    private EntityColumn? Marked<TAttribute>() =>
        Array.FindAll(Columns, column => !column.IsOptional && column.Member.IsDefined(typeof(TAttribute))) switch
        {
            [] => null,
            [var only] => only,
            _ => throw Unusable(
                $"only one property can have [{typeof(TAttribute).Name.Replace("Attribute", "", StringComparison.Ordinal)}]."
            ),
        };

    private InvalidOperationException Unusable(string reason) => new($"{Type.Name} cannot be an entity: {reason}");
}
