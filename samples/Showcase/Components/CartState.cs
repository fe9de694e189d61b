using System.Collections.Immutable;
using System.ComponentModel.DataAnnotations;

namespace Showcase;

public sealed record CartState(
    ImmutableList<Item> Lines,
    [Bindable, MaxLength(200)] string Note = "",
    Shipment? Shipment = null
)
{
    public decimal Total => Lines.Sum(line => Catalogue.Require(line.Sku).Price * line.Quantity);
}
