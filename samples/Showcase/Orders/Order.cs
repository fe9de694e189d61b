using System.ComponentModel.DataAnnotations;

namespace Showcase;

internal sealed class Order : IRaisesEvents
{
    public long Id { get; init; }

    public required string Customer { get; init; }

    public decimal Total { get; init; }

    public string? Parcel { get; private set; }

    [ConcurrencyCheck]
    public int Version { get; init; }

    public DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset UpdatedAt { get; init; }

    public List<OrderLine> Lines { get; init; } = [];

    ICollection<object> IRaisesEvents.Events { get; } = [];

    public void Ship(string parcel)
    {
        Parcel = parcel;
        ((IRaisesEvents)this).Events.Add(new OrderShipped(Id, parcel));
    }
}
