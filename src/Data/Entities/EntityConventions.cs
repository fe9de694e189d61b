using System.ComponentModel.DataAnnotations.Schema;
using System.Reflection;
using System.Text.Json;

namespace Tandem.Data;

/// <summary>What a class alone tells about its table: the name, and the members that may have a column.</summary>
internal static class EntityConventions
{
    private const BindingFlags PublicInstance = BindingFlags.Public | BindingFlags.Instance;

    public static TableName TableOf(Type type)
    {
        var attribute = type.GetCustomAttribute<TableAttribute>();
        var name = attribute?.Name ?? Pluralize(JsonNamingPolicy.SnakeCaseLower.ConvertName(type.Name));
        return new TableName(name, attribute?.Schema is { } schema ? new SchemaName(schema) : null);
    }

    public static EntityColumn[] ColumnsOf(Type type)
    {
        List<EntityColumn> columns = [];
        foreach (var property in type.GetProperties(PublicInstance).Select(AsDeclared))
        {
            if (IsCandidate(property, type) && ColumnFor(property, type, columns.Count) is { } column)
            {
                columns.Add(column);
            }
        }

        foreach (var field in type.GetFields(PublicInstance))
        {
            if (!field.IsDefined(typeof(NotMappedAttribute)))
            {
                columns.Add(new ConvertedColumn(field, columns.Count, field.SetValue));
            }
        }

        return [.. columns];
    }

    private static string Pluralize(string name) =>
        name switch
        {
            [.., not ('a' or 'e' or 'o' or 'u'), 'y'] => name[..^1] + "ies",
            [.., 's' or 'x' or 'z'] or [.., 'c' or 's', 'h'] => name + "es",
            _ => name + "s",
        };

    // Only the declaring type shows a private setter.
    private static PropertyInfo AsDeclared(PropertyInfo property) =>
        property.DeclaringType!.GetProperties(MemberFields.Declared).First(property.HasSameMetadataDefinitionAs);

    private static bool IsCandidate(PropertyInfo property, Type entity)
    {
        var holdsEvents = property.Name == "Events" && entity.IsAssignableTo(typeof(IRaisesEvents));
        var isIndexer = property.GetIndexParameters().Length > 0;
        return property.CanRead && !isIndexer && !holdsEvents && !property.IsDefined(typeof(NotMappedAttribute));
    }

    /// <summary>Null for a computed property.</summary>
    private static EntityColumn? ColumnFor(PropertyInfo property, Type entity, int index)
    {
        var isPlain = EntityColumn.IsPlainType(property.PropertyType);
        if (isPlain && property.CanWrite)
        {
            return EntityColumn.CreatePlain(entity, property, index);
        }

        if (MemberFields.SetterOf(property) is not { } setter || (isPlain && SharesItsField(property, entity)))
        {
            return null;
        }

        return new ConvertedColumn(property, index, setter);
    }

    // Several properties may show one field. Only one may fill it, or the last column would overwrite the others.
    private static bool SharesItsField(PropertyInfo property, Type entity)
    {
        if (MemberFields.BackingFieldOf(property) is not { } field)
        {
            return false;
        }

        var properties = MemberFields.Hierarchy(entity).SelectMany(owner => owner.GetProperties(MemberFields.Declared));
        var writable = properties.Where(candidate =>
            candidate is { CanWrite: true, GetMethod.IsPublic: true }
            && !candidate.IsDefined(typeof(NotMappedAttribute))
        );
        return writable.SelectMany(MemberFields.UsedByGetter).Any(field.HasSameMetadataDefinitionAs);
    }
}
