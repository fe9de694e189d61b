namespace Tandem.Migrations;

/// <summary>A table, view, index or sequence at one moment.</summary>
internal sealed class Relation
{
    public long Id { get; init; }

    public long SchemaId { get; init; }

    public string Schema { get; init; } = "";

    public string Name { get; init; } = "";

    /// <summary>PostgreSQL's <c>relkind</c>.</summary>
    public char Kind { get; init; }

    /// <summary>The file that holds its rows. A rewrite gives it a new one.</summary>
    public long FileNode { get; init; }

    /// <summary>The top of its partition tree, or the relation itself.</summary>
    public long RootId { get; init; }

    /// <summary>The table that an index or a sequence belongs to, or 0.</summary>
    public long TableId { get; init; }

    /// <summary>The column that a sequence belongs to, or 0.</summary>
    public int ColumnNumber { get; init; }

    /// <summary>The <c>contype</c> of the constraint that an index enforces, if any.</summary>
    public string? ConstraintKind { get; init; }

    /// <summary>A counter of the scans of the whole table.</summary>
    public long Scans { get; init; }

    /// <summary>A counter of this session's deletes. It means something only within one transaction.</summary>
    public long DeletedRows { get; init; }

    /// <summary>The same, of its updates.</summary>
    public long UpdatedRows { get; init; }

    /// <summary>A plain table or a partition. A partitioned table has no rows of its own.</summary>
    public bool HoldsRows => Kind == 'r';

    public bool IsTable => Kind is 'r' or 'p' or 'f';

    public bool IsForeignTable => Kind == 'f';

    public bool IsView => Kind is 'v' or 'm';

    public bool IsIndex => Kind is 'i' or 'I';

    public bool IsSequence => Kind == 'S';

    public bool IsCompositeType => Kind == 'c';

    public string Sql => $"{Quote(Schema)}.{Quote(Name)}";

    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public override string ToString() => Schema == "public" ? Name : $"{Schema}.{Name}";
}
