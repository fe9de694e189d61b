using Tandem.Jobs;

namespace Shop;

[Job("ship-parcel")]
public record ShipParcel(string Product);
