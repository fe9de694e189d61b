using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using Tandem.Data;

// begin-snippet: entities-mapping
public class Order
{
    public long Id { get; set; }

    [Column("customer_name")]
    public required string Customer { get; set; }

    public bool IsArchived { get; set; }

    [ConcurrencyCheck]
    public int Version { get; set; }

    public DateTimeOffset CreatedAt { get; set; }
    public DateTimeOffset UpdatedAt { get; set; }

    // The table has no column for this, so it is a relation.
    public List<OrderLine> Lines { get; set; } = [];
}

public class OrderLine
{
    public long Id { get; set; }
    public long OrderId { get; set; }
    public required string Sku { get; set; }
}

// end-snippet

// begin-snippet: entities-values
public record Address(string Street, string City);

public class Supplier
{
    public long Id { get; set; }
    public Address? Address { get; set; } // The column is jsonb.
    public List<string> Tags { get; set; } = []; // The column is text[].
    public Guid Code { get; } = Guid.NewGuid(); // Get-only, and stored because the column exists.
}

// end-snippet

// begin-snippet: entities-events
public record InvoicePaid(long InvoiceId);

public class Invoice : IRaisesEvents
{
    private readonly List<object> _events = [];

    public long Id { get; set; }
    public bool IsPaid { get; private set; }

    ICollection<object> IRaisesEvents.Events => _events;

    public void Pay()
    {
        IsPaid = true;
        _events.Add(new InvoicePaid(Id));
    }
}

// end-snippet

// begin-snippet: entities-cached
[CachedEntity("5m")]
public class Warehouse
{
    public long Id { get; set; }
    public required string Name { get; set; }
}
// end-snippet
