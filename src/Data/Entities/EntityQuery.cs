using System.Collections.Immutable;
using System.Linq.Expressions;

namespace Tandem.Data;

/// <summary>
/// Criteria for the entities of one type. Each method returns a new query. Rows that the order leaves equal follow
/// their keys.
/// </summary>
public sealed class EntityQuery<T>
    where T : class
{
    private readonly EntitySession _session;
    private readonly EntityMap _map;
    private readonly Criteria _criteria;

    internal EntityQuery(EntitySession session)
        : this(session, new Criteria(Conditions: [], Order: [], Assignments: [], Limit: null)) { }

    private EntityQuery(EntitySession session, Criteria criteria)
    {
        _session = session;
        _criteria = criteria;
        _map = session.Maps.Of(typeof(T));
    }

    private EntityOrder Order => field ??= new EntityOrder(_map, _criteria.Order);

    /// <summary>
    /// Adds a condition: comparisons, arithmetic, <c>Contains</c> on a list, and a string's <c>StartsWith</c>,
    /// <c>EndsWith</c> and <c>Contains</c>.
    /// </summary>
    public EntityQuery<T> Where(Expression<Func<T, bool>> condition) =>
        WithCondition(translator => translator.Translate(condition.Body));

    /// <summary>Adds a property to the order, after those that it has.</summary>
    public EntityQuery<T> OrderBy(Expression<Func<T, object?>> property, bool descending = false)
    {
        var term = new OrderTerm(SqlTranslator.ColumnOf(property, _session.Maps), descending);
        return With(_criteria with { Order = _criteria.Order.Add(term) });
    }

    /// <summary>Limits the number of rows.</summary>
    public EntityQuery<T> Take(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return With(_criteria with { Limit = count });
    }

    /// <summary>Adds a value for <see cref="UpdateAsync"/> to write.</summary>
    public EntityQuery<T> Set<TValue>(Expression<Func<T, TValue>> property, TValue value) =>
        WithAssignment(property, (translator, column) => translator.ParameterFor(column, value));

    /// <summary>The same for a value that is computed from each row.</summary>
    public EntityQuery<T> Set<TValue>(Expression<Func<T, TValue>> property, Expression<Func<T, TValue>> value) =>
        WithAssignment(property, (translator, column) => translator.Translate(value.Body, column));

    /// <summary>The matching entities.</summary>
    public Task<List<T>> ToListAsync() => ListAsync(offset: 0);

    /// <summary>The first of them, or null.</summary>
    public async Task<T?> FirstOrDefaultAsync() => (await Take(1).ToListAsync()).FirstOrDefault();

    /// <summary>How many rows meet the conditions.</summary>
    public async Task<long> CountAsync()
    {
        await PrepareAsync();
        var translator = new SqlTranslator(_map);
        var sql = $"SELECT count(*) FROM {_map.Table} {WhereClause(translator)}";
        var rows = await Statement.QueryAsync<long>(_session.Reader, new Statement(sql, translator.Values));
        return rows[0];
    }

    /// <summary>A page by its number, from 1. A page's size is at most 1,000.</summary>
    public async Task<NumberedPage<T>> PageAsync(int number, int size = PageRequest.DefaultLimit)
    {
        if (number < 1)
        {
            throw FieldErrors.Single("page", "Must be 1 or more.");
        }

        CheckPageSize(size);
        var items = await Take(size).ListAsync(offset: (number - 1L) * size);
        return new NumberedPage<T>(items, number, size, await CountAsync());
    }

    /// <summary>
    /// The page after a cursor, or the first. Unlike a numbered one it costs the same at any depth, and no insert
    /// shifts it.
    /// </summary>
    public async Task<CursorPage<T>> PageAfterAsync(string? cursor, int size = PageRequest.DefaultLimit)
    {
        var query = this;
        if (!string.IsNullOrEmpty(cursor))
        {
            var lastValues = Order.ReadCursor(cursor);
            query = WithCondition(translator => Order.ConditionAfter(lastValues, translator));
        }

        CheckPageSize(size);

        // One row more than the page holds tells whether there is a next page.
        var rows = await query.Take(size + 1).ToListAsync();
        var (items, next) = new PageRequest(size).ToPage(rows, Order.WriteCursor);
        return new CursorPage<T>(items, next);
    }

    /// <summary>
    /// Writes what <c>Set</c> was given to all matching rows in one statement, and returns their number. It raises
    /// their versions.
    /// </summary>
    public Task<int> UpdateAsync()
    {
        if (_criteria.Assignments.IsEmpty)
        {
            throw new InvalidOperationException("Call Set before UpdateAsync.");
        }

        return ChangeRowsAsync(translator => $"UPDATE {_map.Table} {SetClause(translator)}");
    }

    /// <summary>Deletes all matching rows in one statement, and returns their number.</summary>
    public Task<int> DeleteAsync() => ChangeRowsAsync(_ => $"DELETE FROM {_map.Table}");

    internal EntityQuery<T> WhereIn(EntityColumn column, IEnumerable<object?> values) =>
        WithCondition(translator => translator.In(column.Name.ToString(), values.OfType<object>().ToList()));

    private static void CheckPageSize(int size)
    {
        if (Numbers.FindRangeError(size, 1, PageRequest.MaxLimit) is { } error)
        {
            throw FieldErrors.Single(nameof(size), error);
        }
    }

    private EntityQuery<T> With(Criteria criteria) => new(_session, criteria);

    private EntityQuery<T> WithCondition(Func<SqlTranslator, string> condition) =>
        With(_criteria with { Conditions = _criteria.Conditions.Add(condition) });

    private EntityQuery<T> WithAssignment(LambdaExpression property, Func<SqlTranslator, EntityColumn, string> value)
    {
        var assignment = new Assignment(SqlTranslator.ColumnOf(property, _session.Maps), value);
        return With(_criteria with { Assignments = _criteria.Assignments.Add(assignment) });
    }

    private string SetClause(SqlTranslator translator)
    {
        List<string> assignments = [];
        foreach (var (column, translateValue) in _criteria.Assignments)
        {
            assignments.Add($"{column.Name} = {translateValue(translator, column)}");
        }

        if (_map.Version is { } version && !IsSetElsewhere(version))
        {
            assignments.Add($"{version.Name} = {version.Name} + 1");
        }

        if (_map.UpdatedAt is { } updatedAt && !IsSetElsewhere(updatedAt))
        {
            assignments.Add($"{updatedAt.Name} = {translator.Parameter(_session.Writer.Now())}");
        }

        return $"SET {string.Join(", ", assignments)}";
    }

    /// <summary>Whether the database or a call of <c>Set</c> gives the column its value.</summary>
    private bool IsSetElsewhere(EntityColumn column) =>
        _map.Generated.Contains(column) || _criteria.Assignments.Exists(assignment => assignment.Column == column);

    private string WhereClause(SqlTranslator translator)
    {
        var conditions = _criteria.Conditions.Select(condition => condition(translator)).DefaultIfEmpty("true");
        return $"WHERE {string.Join(" AND ", conditions)}";
    }

    private string SelectSql(string selectList, SqlTranslator translator, long offset)
    {
        var where = WhereClause(translator);
        var limit = translator.Parameter((long?)_criteria.Limit, "::bigint");
        var skipped = translator.Parameter(offset);
        return $"SELECT {selectList} FROM {_map.Table} {where} ORDER BY {Order.Sql} LIMIT {limit} OFFSET {skipped}";
    }

    // The statement must see the session's changes, and its SQL needs a bound map.
    private async Task PrepareAsync()
    {
        await _session.FlushAsync();
        await _session.BindAsync(typeof(T));
    }

    private async Task<List<T>> ListAsync(long offset)
    {
        await PrepareAsync();
        var translator = new SqlTranslator(_map);
        var sql = SelectSql(_map.SelectList, translator, offset);
        var rows = await _map.QueryAsync<T>(_session.Reader, new Statement(sql, translator.Values));
        return _session.Adopt(_map, rows);
    }

    /// <param name="command">Returns the statement up to its <c>WHERE</c>.</param>
    private async Task<int> ChangeRowsAsync(Func<SqlTranslator, string> command)
    {
        await PrepareAsync();
        var translator = new SqlTranslator(_map);
        var sql = $"{command(translator)} {WhereClause(translator)}";

        // UPDATE and DELETE have no LIMIT of their own.
        if (_criteria.Limit is not null)
        {
            var key = _map.Key.Name.ToString();
            sql += $" AND {key} IN ({SelectSql(key, translator, offset: 0)})";
        }

        var connection = await _session.Work.GetConnectionAsync();
        await using var batch = Statement.Batch(connection, new Statement(sql, translator.Values));
        var count = await batch.ExecuteNonQueryAsync();

        _session.Writer.InvalidateCache(_map, key: null);
        await _session.RefreshAsync<T>(_map);
        return count;
    }

    // Conditions and values are functions, since each statement numbers its parameters with a translator of its own.
    private sealed record Criteria(
        ImmutableList<Func<SqlTranslator, string>> Conditions,
        ImmutableList<OrderTerm> Order,
        ImmutableList<Assignment> Assignments,
        int? Limit
    );

    private sealed record Assignment(EntityColumn Column, Func<SqlTranslator, EntityColumn, string> TranslateValue);
}
