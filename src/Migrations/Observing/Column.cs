namespace Tandem.Migrations;

/// <summary>A column at one moment. Its number stays the same through renames and changes of type.</summary>
internal sealed class Column
{
    public long TableId { get; init; }

    public int Number { get; init; }

    public string Name { get; init; } = "";

    /// <summary>As SQL writes it, with its length or precision.</summary>
    public string Type { get; init; } = "";

    public long CollationId { get; init; }

    public bool IsRequired { get; init; }

    /// <summary>An insert can leave it out.</summary>
    public bool HasDefault { get; init; }

    /// <summary>It is computed from other columns.</summary>
    public bool IsGenerated { get; init; }

    /// <summary>An integer or a <c>numeric</c>.</summary>
    public bool IsExactNumber { get; init; }

    public string Sql => Relation.Quote(Name);

    public bool HasTypeOf(Column other) => Type == other.Type && CollationId == other.CollationId;
}
