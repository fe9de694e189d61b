namespace Showcase;

public sealed record Shipment(long OrderId, string JobId, string? Parcel = null);
