namespace Tandem.Migrations;

/// <summary>What a step has dropped or rewritten, as it was before. Whether that lost anything depends on what it held.</summary>
internal sealed class DataAtRisk
{
    public DataAtRisk(Catalog before, Catalog after)
    {
        // What this session has not locked was changed by another.
        var touched = before.Relations.Values.Where(relation => after.Locks.Contains(relation.Id)).ToList();
        var dropped = touched.FindAll(relation => !after.Relations.ContainsKey(relation.Id));
        var kept = touched.Except(dropped).ToList();
        var rewritten = kept.FindAll(relation => after.Relations[relation.Id].FileNode != relation.FileNode);

        DroppedTables = dropped.FindAll(relation => relation.HoldsRows);
        RewrittenTables = rewritten.FindAll(relation => relation.HoldsRows);
        AlteredSequences = rewritten.FindAll(relation => relation.IsSequence);

        // A sequence that goes with its column has nothing left to number.
        DroppedSequences = dropped.FindAll(relation =>
            relation.IsSequence
            && (relation.TableId == 0 || after.FindColumn(relation.TableId, relation.ColumnNumber) is not null)
        );
        DroppedColumns =
        [
            .. kept.Where(relation => relation.HoldsRows)
                .SelectMany(table => before.Columns[table.Id])
                .Where(column => !column.IsGenerated && after.Find(column) is null),
        ];
    }

    public List<Relation> DroppedTables { get; }

    public List<Column> DroppedColumns { get; }

    /// <summary>Truncated ones too.</summary>
    public List<Relation> RewrittenTables { get; }

    public List<Relation> DroppedSequences { get; }

    public List<Relation> AlteredSequences { get; }

    public IEnumerable<long> TableIds =>
        DroppedTables
            .Concat(RewrittenTables)
            .Select(table => table.Id)
            .Concat(DroppedColumns.Select(column => column.TableId))
            .Distinct();

    public bool IsEmpty => !Keys.Any();

    private IEnumerable<string> Keys =>
        [
            .. DroppedTables.Concat(DroppedSequences).Select(relation => $"drop {relation.Id}"),
            .. RewrittenTables.Concat(AlteredSequences).Select(relation => $"rewrite {relation.Id}"),
            .. DroppedColumns.Select(column => $"drop {column.TableId} {column.Number}"),
        ];

    public bool Covers(DataAtRisk other) => !other.Keys.Except(Keys).Any();
}
