using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;

namespace Tandem.Tests;

/// <summary>An entity with many kinds of column. <see cref="BookstoreNode"/> creates its table.</summary>
public sealed class Book : IRaisesEvents
{
    public long Id { get; private set; }

    public string Title { get; set; } = "";

    public Guid? AuthorId { get; set; }

    public Author? Author { get; private set; }

    public Genre Genre { get; set; }

    public int? Pages { get; set; }

    public decimal Price { get; set; }

    public DateOnly? Published { get; set; }

    public string[] Tags { get; set; } = [];

    [Column("details", TypeName = "jsonb")]
    public string? Extra { get; set; }

    [ConcurrencyCheck]
    public int Version { get; set; }

    public DateTimeOffset UpdatedAt { get; private set; }

    public ICollection<object> Events { get; } = [];
}
