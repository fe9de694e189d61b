using System.ComponentModel.DataAnnotations;

namespace Showcase;

[Job("ship-order", Queue = "shipping", Timeout = "1m")]
internal sealed record ShipOrder([Range(1, long.MaxValue)] long OrderId, ComponentRef? Cart = null);
