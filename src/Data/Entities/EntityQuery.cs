using System.Collections.Immutable;
using System.Linq.Expressions;
using System.Text.Json;

namespace Tandem.Data;

/// <summary>Criteria for the entities of one type. Each method returns a new query. Rows that the order leaves equal follow their keys.</summary>
public sealed class EntityQuery<T>
    where T : class
{
    private readonly EntitySession _session;
    private readonly EntityMap _map;
    private readonly Criteria _criteria;

    internal EntityQuery(EntitySession session)
        : this(session, new([], [], [], null)) { }

    private EntityQuery(EntitySession session, Criteria criteria)
    {
        _session = session;
        _criteria = criteria;
        _map = session.Maps.Of(typeof(T));
    }

    private ImmutableList<(EntityColumn Column, bool IsDescending)> Order =>
        _criteria.Order.Exists(term => term.Column == _map.Key)
            ? _criteria.Order
            : _criteria.Order.Add((_map.Key, _criteria.Order is [.., { IsDescending: true }]));

    /// <summary>Adds a condition: comparisons, arithmetic, <c>Contains</c> on a list, and a string's <c>StartsWith</c>, <c>EndsWith</c> and <c>Contains</c>.</summary>
    public EntityQuery<T> Where(Expression<Func<T, bool>> condition) => Where(sql => sql.Translate(condition.Body));

    /// <summary>Adds a property to the order, after those that it has.</summary>
    public EntityQuery<T> OrderBy(Expression<Func<T, object?>> property, bool descending = false) =>
        new(
            _session,
            _criteria with
            {
                Order = _criteria.Order.Add((SqlTranslator.ColumnOf(property, _session.Maps), descending)),
            }
        );

    /// <summary>Limits the number of rows.</summary>
    public EntityQuery<T> Take(int count) =>
        new(
            _session,
            _criteria with
            {
                Limit = count >= 0 ? count : throw new ArgumentOutOfRangeException(nameof(count)),
            }
        );

    /// <summary>Adds a value for <see cref="UpdateAsync"/> to write.</summary>
    public EntityQuery<T> Set<TValue>(Expression<Func<T, TValue>> property, TValue value) =>
        Set(property, (sql, column) => sql.ParameterFor(column, value));

    /// <summary>The same for a value that is computed from each row.</summary>
    public EntityQuery<T> Set<TValue>(Expression<Func<T, TValue>> property, Expression<Func<T, TValue>> value) =>
        Set(property, (sql, column) => sql.Translate(value.Body, column));

    /// <summary>The matching entities.</summary>
    public Task<List<T>> ToListAsync() => ListAsync(0);

    /// <summary>The first of them, or null.</summary>
    public async Task<T?> FirstOrDefaultAsync() => (await Take(1).ToListAsync()).FirstOrDefault();

    /// <summary>How many rows meet the conditions.</summary>
    public async Task<long> CountAsync()
    {
        await PrepareAsync();
        var sql = new SqlTranslator(_map);
        return (
            await Statement.QueryAsync<long>(
                _session.Reader,
                new Statement($"SELECT count(*) FROM {_map.Table} {WhereClause(sql)}", sql.Values)
            )
        )[0];
    }

    /// <summary>A page by its number, from 1. A page's size is at most 1,000.</summary>
    public async Task<NumberedPage<T>> PageAsync(int number, int size = PageRequest.DefaultLimit) =>
        number < 1
            ? throw FieldErrors.Single("page", "Must be 1 or more.")
            : new(await Take(Checked(size)).ListAsync((number - 1L) * size), number, size, await CountAsync());

    /// <summary>The page after a cursor, or the first. Unlike a numbered one it costs the same at any depth, and no insert shifts it.</summary>
    public async Task<CursorPage<T>> PageAfterAsync(string? cursor, int size = PageRequest.DefaultLimit)
    {
        var rows = await (string.IsNullOrEmpty(cursor) ? this : After(ValuesIn(cursor)))
            .Take(Checked(size) + 1)
            .ToListAsync();
        var (items, next) = new PageRequest(size).Cut(rows, last =>
            TandemJson.Write<object?[]>([OrderClause(), .. Order.Select(term => CursorValueOf(term.Column, last))])
        );
        return new(items, next);
    }

    /// <summary>Writes what <c>Set</c> was given to all matching rows in one statement, and returns their number. It raises their versions.</summary>
    public Task<int> UpdateAsync() =>
        _criteria.Sets.IsEmpty
            ? throw new InvalidOperationException("Call Set before UpdateAsync.")
            : ChangeAsync(sql =>
            {
                List<string> sets =
                [
                    .. _criteria.Sets.Select(set => $"{set.Column.Name} = {set.Value(sql, set.Column)}"),
                ];
                sets.AddRange(IsOurs(_map.Version) ? [$"{_map.Version!.Name} = {_map.Version.Name} + 1"] : []);
                sets.AddRange(
                    IsOurs(_map.UpdatedAt) ? [$"{_map.UpdatedAt!.Name} = {sql.Parameter(_session.Writer.Now())}"] : []
                );
                return $"UPDATE {_map.Table} SET {string.Join(", ", sets)}";
            });

    /// <summary>Deletes all matching rows in one statement, and returns their number.</summary>
    public Task<int> DeleteAsync() => ChangeAsync(_ => $"DELETE FROM {_map.Table}");

    internal EntityQuery<T> WhereIn(EntityColumn column, IEnumerable<object?> values) =>
        Where(sql => sql.In(column.Name.ToString(), values.OfType<object>().ToList()));

    private static int Checked(int size) =>
        Numbers.RangeProblem(size, 1, PageRequest.MostItems) is { } problem
            ? throw FieldErrors.Single(nameof(size), problem)
            : size;

    private static object? CursorValueOf(EntityColumn column, T entity) =>
        column switch
        {
            _ when EntityColumn.CanHold(column.ValueType) => column.Get(entity),
            ConvertedColumn { CatalogColumn.IsArray: true } => throw new NotSupportedException(
                $"A cursor cannot follow the order of {column.Member.Name}. Use PageAsync."
            ),
            ConvertedColumn => column.Snapshot(entity),
            _ => column.Get(entity),
        };

    // A converted value is in its stored form, and the parameter's cast reads that from text.
    private static object? ReadCursorValue(EntityColumn column, JsonElement json)
    {
        if (EntityColumn.CanHold(column.ValueType))
        {
            return json.Deserialize(column.ValueType, TandemJson.Options);
        }

        return json.ValueKind == JsonValueKind.Null ? null : json.ToString();
    }

    private bool IsOurs(EntityColumn? column) =>
        column is not null && !_map.Generated.Contains(column) && !_criteria.Sets.Exists(set => set.Column == column);

    private EntityQuery<T> Where(Func<SqlTranslator, string> condition) =>
        new(_session, _criteria with { Conditions = _criteria.Conditions.Add(condition) });

    private EntityQuery<T> Set(LambdaExpression property, Func<SqlTranslator, EntityColumn, string> value) =>
        new(
            _session,
            _criteria with
            {
                Sets = _criteria.Sets.Add((SqlTranslator.ColumnOf(property, _session.Maps), value)),
            }
        );

    private string WhereClause(SqlTranslator sql) =>
        $"WHERE {string.Join(" AND ", _criteria.Conditions.Select(condition => condition(sql)).DefaultIfEmpty("true"))}";

    // With the table's name, since the selected columns have their properties' names.
    private string OrderClause() =>
        string.Join(", ", Order.Select(term => $"{_map.Table}.{term.Column.Name}{(term.IsDescending ? " DESC" : "")}"));

    private string Selection(SqlTranslator sql, long offset) =>
        $"FROM {_map.Table} {WhereClause(sql)} ORDER BY {OrderClause()} LIMIT {sql.Parameter((long?)_criteria.Limit, "::bigint")} OFFSET {sql.Parameter(offset)}";

    private async Task PrepareAsync()
    {
        await _session.FlushAsync();
        await _session.BindAsync(typeof(T));
    }

    private async Task<List<T>> ListAsync(long offset)
    {
        await PrepareAsync();
        var sql = new SqlTranslator(_map);
        return _session.Adopt(
            _map,
            await _map.QueryAsync<T>(
                _session.Reader,
                new Statement($"SELECT {_map.SelectList} {Selection(sql, offset)}", sql.Values)
            )
        );
    }

    private async Task<int> ChangeAsync(Func<SqlTranslator, string> verb)
    {
        await PrepareAsync();
        var sql = new SqlTranslator(_map);
        var text =
            $"{verb(sql)} {WhereClause(sql)}{(_criteria.Limit is null ? "" : $" AND {_map.Key.Name} IN (SELECT {_map.Key.Name} {Selection(sql, 0)})")}";
        await using var batch = Statement.Batch(
            await _session.Work.GetConnectionAsync(),
            new Statement(text, sql.Values)
        );
        var rows = await batch.ExecuteNonQueryAsync();
        _session.Writer.Invalidate(_map, null);
        await _session.RefreshAsync<T>(_map);
        return rows;
    }

    private object?[] ValuesIn(string cursor)
    {
        try
        {
            var parts = TandemJson.Read<JsonElement[]>(new PageRequest(Cursor: cursor).AfterText!);
            return parts?.Length == Order.Count + 1 && parts[0].ValueEquals(OrderClause())
                ? [.. Order.Select((term, index) => ReadCursorValue(term.Column, parts[index + 1]))]
                : throw PageRequest.BadCursor();
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            throw PageRequest.BadCursor();
        }
    }

    // PostgreSQL sorts null after every value.
    private EntityQuery<T> After(object?[] last) =>
        Where(sql =>
        {
            var terms = Order
                .Select(
                    (term, index) =>
                        (
                            term.Column.Name,
                            term.Column.IsNullable,
                            term.IsDescending,
                            Value: last[index] is null ? null : sql.Parameter(last[index], term.Column.Cast)
                        )
                )
                .ToList();
            return Enumerable
                .Reverse(terms)
                .Aggregate("false", (rest, term) => term switch
                    {
                        { Value: null } => term.IsDescending
                            ? $"({term.Name} IS NOT NULL OR {rest})"
                            : $"({term.Name} IS NULL AND {rest})",
                        { IsDescending: true } =>
                            $"({term.Name} <= {term.Value} AND ({term.Name} < {term.Value} OR {rest}))",
                        _ =>
                            $"({term.Name} >= {term.Value} AND ({term.Name} > {term.Value} OR {rest}){(term.IsNullable ? $" OR {term.Name} IS NULL" : "")})",
                    });
        });

    private sealed record Criteria(
        ImmutableList<Func<SqlTranslator, string>> Conditions,
        ImmutableList<(EntityColumn Column, bool IsDescending)> Order,
        ImmutableList<(EntityColumn Column, Func<SqlTranslator, EntityColumn, string> Value)> Sets,
        int? Limit
    );
}
