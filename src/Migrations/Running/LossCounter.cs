using Dapper;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// Counts what one step does to the <see cref="DataAtRisk"/>. Each description follows the words "it would".
/// </summary>
/// <param name="connection">In the step's transaction.</param>
/// <param name="before">The schema before the step.</param>
/// <param name="after">The schema that a trial of the step has left.</param>
internal sealed class LossCounter(NpgsqlConnection connection, Catalog before, Catalog after)
{
    // Counting stops here, since the table is locked meanwhile.
    private const long MaxCountedRows = 1_000_000;

    private readonly HashSet<long> _emptiedTables = [];
    private readonly Dictionary<long, SequencePosition> _positions = [];

    public DataAtRisk AtRisk { get; } = new(before, after);

    public List<string> Losses { get; } = [];

    public static string Quantity(long count, string noun) =>
        count == 1 ? $"1 {noun}" : $"{Numbers.Format(count)} {noun}s";

    /// <summary>Call it while the trial's result is still there. The rows of an emptied table need no comparing.</summary>
    public async Task LookAtTrialAsync()
    {
        foreach (var table in AtRisk.RewrittenTables)
        {
            var name = after.Relations[table.Id].Sql;
            if (!await connection.ExecuteScalarAsync<bool>($"SELECT EXISTS (SELECT FROM ONLY {name})"))
            {
                _emptiedTables.Add(table.Id);
            }
        }
    }

    /// <summary>
    /// Call it when the trial is undone. Its locks last until the commit, so no write can come between a count and the step.
    /// </summary>
    public async Task CountBeforeStepAsync()
    {
        foreach (var id in AtRisk.TableIds)
        {
            await connection.ExecuteAsync($"LOCK TABLE ONLY {before.Relations[id].Sql} IN ACCESS EXCLUSIVE MODE");
        }

        foreach (var table in AtRisk.DroppedTables)
        {
            await CountAsync(table, "true", "row", rows => $"drop the table {table.Sql} with {rows}");
        }

        foreach (var column in AtRisk.DroppedColumns)
        {
            // Unlike IS NOT NULL, this also counts a composite value that has null fields.
            var table = before.Relations[column.TableId];
            await CountAsync(table, $"num_nonnulls({column.Sql}) = 1", "value", values =>
                $"drop the column {column.Sql} of {table.Sql} with {values}"
            );
        }

        foreach (var table in AtRisk.RewrittenTables)
        {
            await RememberRowsAsync(table);
        }

        foreach (var sequence in AtRisk.DroppedSequences)
        {
            if (await ReadPositionAsync(sequence) is { IsUsed: true } position)
            {
                Losses.Add($"drop the sequence {sequence.Sql}, which stands at {Numbers.Format(position.Last)}");
            }
        }

        foreach (var sequence in AtRisk.AlteredSequences)
        {
            _positions[sequence.Id] = await ReadPositionAsync(sequence);
        }
    }

    public async Task CountAfterStepAsync()
    {
        foreach (var table in AtRisk.RewrittenTables.Where(table => !_emptiedTables.Contains(table.Id)))
        {
            var changedRows = await connection.ExecuteScalarAsync<long>(
                $"SELECT count(*) FROM (TABLE {HashTableOf(table)} EXCEPT ALL {SelectHashes(after, table.Id)}) AS changed"
            );
            await connection.ExecuteAsync($"DROP TABLE {HashTableOf(table)}");
            if (changedRows > 0)
            {
                Losses.Add(DescribeChange(table, changedRows));
            }
        }

        foreach (var sequence in AtRisk.AlteredSequences)
        {
            var old = _positions[sequence.Id];
            if (old.IsUsed && (await ReadPositionAsync(after.Relations[sequence.Id])).IsBehind(old))
            {
                Losses.Add($"set back the sequence {sequence.Sql}, which stands at {Numbers.Format(old.Last)}");
            }
        }
    }

    private static string HashTableOf(Relation table) => $"pg_temp.tandem_rows_{Numbers.Format(table.Id)}";

    private async Task RememberRowsAsync(Relation table)
    {
        if (_emptiedTables.Contains(table.Id))
        {
            await CountAsync(table, "true", "row", rows => $"delete {rows} of {table.Sql}");
            return;
        }

        await connection.ExecuteAsync($"CREATE TABLE {HashTableOf(table)} AS {SelectHashes(before, table.Id)}");
    }

    // A hash of each row, over the columns that it has both before and after. Numbers count by their value, so that
    // 2.00 can become 2, and everything else by its text.
    private string SelectHashes(Catalog catalog, long tableId)
    {
        var values = catalog
            .Columns[tableId]
            .Where(column => before.Find(column) is { IsGenerated: false } && after.Find(column) is not null)
            .Select(column =>
                column.IsExactNumber ? $"trim_scale({column.Sql}::numeric)::text" : $"{column.Sql}::text"
            );
        var row = $"ROW({string.Join(", ", values)})";
        return $"SELECT hashtextextended({row}::text COLLATE \"C\", 0) FROM ONLY {catalog.Relations[tableId].Sql}";
    }

    private string DescribeChange(Relation table, long rows)
    {
        var converted = before
            .Columns[table.Id]
            .Where(column => after.Find(column)?.HasTypeOf(column) == false)
            .ToList();
        var names = string.Join(", ", converted.Select(column => column.Sql));
        return converted switch
        {
            [] => $"delete or overwrite {Quantity(rows, "row")} of {table.Sql}",
            [var column] => $"convert the column {column.Sql} of {table.Sql}, which changes {Quantity(rows, "value")}",
            _ => $"convert the columns {names} of {table.Sql}, which changes {Quantity(rows, "row")}",
        };
    }

    private async Task CountAsync(Relation table, string condition, string noun, Func<string, string> describe)
    {
        var count = await connection.ExecuteScalarAsync<long>(
            $"SELECT count(*) FROM (SELECT FROM ONLY {table.Sql} WHERE {condition} LIMIT {MaxCountedRows + 1}) AS counted"
        );
        if (count > 0)
        {
            Losses.Add(
                describe(count > MaxCountedRows ? $"over {Quantity(MaxCountedRows, noun)}" : Quantity(count, noun))
            );
        }
    }

    private Task<SequencePosition> ReadPositionAsync(Relation sequence) =>
        connection.QuerySingleAsync<SequencePosition>(
            $"""
            SELECT last_value AS last, is_called AS isCalled, seqstart AS start, seqincrement AS increment
            FROM {sequence.Sql}, pg_sequence
            WHERE seqrelid = {Numbers.Format(sequence.Id)}
            """
        );

    private sealed record SequencePosition(long Last, bool IsCalled, long Start, long Increment)
    {
        public bool IsUsed => IsCalled || Last != Start;

        /// <summary>Whether it would hand out a number that the other has handed out or passed.</summary>
        public bool IsBehind(SequencePosition other)
        {
            var next = (decimal)Last + (IsCalled ? Increment : 0);
            var lead = (next - other.Last) * Math.Sign(other.Increment);
            return other.IsCalled ? lead <= 0 : lead < 0;
        }
    }
}
