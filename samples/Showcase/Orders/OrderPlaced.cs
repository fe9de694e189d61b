namespace Showcase;

[Event("order:placed")]
internal sealed record OrderPlaced(long Id, decimal Total);
