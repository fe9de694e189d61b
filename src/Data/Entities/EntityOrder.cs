using System.Collections.Immutable;
using System.Text.Json;

namespace Tandem.Data;

/// <summary>
/// A query's whole order, and the cursors that follow it. A cursor is a JSON array: the order's SQL, so that no other
/// order accepts it, and then the last row's value for each term.
/// </summary>
internal sealed class EntityOrder
{
    private readonly ImmutableList<OrderTerm> _terms;

    public EntityOrder(EntityMap map, ImmutableList<OrderTerm> terms)
    {
        _terms = terms;

        // The key breaks ties, in the direction of the last term.
        if (!terms.Exists(term => term.Column == map.Key))
        {
            var isDescending = terms.Count > 0 && terms[^1].IsDescending;
            _terms = terms.Add(new OrderTerm(map.Key, isDescending));
        }

        // With the table's name, since the selected columns have their properties' names.
        Sql = string.Join(
            ", ",
            _terms.Select(term => $"{map.Table}.{term.Column.Name}{(term.IsDescending ? " DESC" : "")}")
        );
    }

    /// <summary>
    /// What follows <c>ORDER BY</c>. Callers hold cursors that contain this text, so it must not change.
    /// </summary>
    public string Sql { get; }

    public string WriteCursor(object lastEntity) =>
        TandemJson.Write<object?[]>([Sql, .. _terms.Select(term => CursorValueOf(term.Column, lastEntity))]);

    /// <summary>The last row's value for each term.</summary>
    public object?[] ReadCursor(string cursor)
    {
        try
        {
            var parts = TandemJson.Read<JsonElement[]>(new PageRequest(Cursor: cursor).AfterText!);
            if (parts?.Length != _terms.Count + 1 || !parts[0].ValueEquals(Sql))
            {
                throw PageRequest.BadCursor();
            }

            return [.. _terms.Select((term, index) => ReadCursorValue(term.Column, parts[index + 1]))];
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            throw PageRequest.BadCursor();
        }
    }

    /// <summary>The condition for the rows that come after one with these values.</summary>
    public string ConditionAfter(object?[] values, SqlTranslator translator)
    {
        var parameters = new string?[_terms.Count];
        for (var index = 0; index < _terms.Count; index++)
        {
            if (values[index] is { } value)
            {
                parameters[index] = translator.Parameter(value, _terms[index].Column.Cast);
            }
        }

        // Built from the last term to the first. A row that ties on every term is the cursor's own.
        var condition = "false";
        for (var index = _terms.Count - 1; index >= 0; index--)
        {
            condition = TermAfter(_terms[index], parameters[index], onTie: condition);
        }

        return condition;
    }

    // PostgreSQL sorts null after every value.
    private static string TermAfter(OrderTerm term, string? parameter, string onTie)
    {
        var name = term.Column.Name;
        if (parameter is null)
        {
            return term.IsDescending ? $"({name} IS NOT NULL OR {onTie})" : $"({name} IS NULL AND {onTie})";
        }

        if (term.IsDescending)
        {
            return $"({name} <= {parameter} AND ({name} < {parameter} OR {onTie}))";
        }

        var orNull = term.Column.IsNullable ? $" OR {name} IS NULL" : "";
        return $"({name} >= {parameter} AND ({name} > {parameter} OR {onTie}){orNull})";
    }

    private static object? CursorValueOf(EntityColumn column, object entity)
    {
        if (EntityColumn.IsPlainType(column.ValueType))
        {
            return column.Get(entity);
        }

        if (column is ConvertedColumn { CatalogColumn.IsArray: true })
        {
            throw new NotSupportedException(
                $"A cursor cannot follow the order of {column.Member.Name}. Use PageAsync."
            );
        }

        return column.Snapshot(entity);
    }

    private static object? ReadCursorValue(EntityColumn column, JsonElement json)
    {
        if (EntityColumn.IsPlainType(column.ValueType))
        {
            return json.Deserialize(column.ValueType, TandemJson.Options);
        }

        // A converted value is in its stored form, and the parameter's cast reads that from text.
        return json.ValueKind == JsonValueKind.Null ? null : json.ToString();
    }
}
