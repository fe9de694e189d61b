namespace Showcase;

[Event("order:shipped")]
internal sealed record OrderShipped(long Id, string Parcel);
