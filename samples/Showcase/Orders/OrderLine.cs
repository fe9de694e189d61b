namespace Showcase;

internal sealed class OrderLine
{
    public long Id { get; init; }

    public long OrderId { get; set; }

    public required string Sku { get; init; }

    public int Quantity { get; init; }
}
