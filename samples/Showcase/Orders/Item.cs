using System.ComponentModel.DataAnnotations;

namespace Showcase;

public sealed record Item([Required] string Sku, [Range(1, 99)] int Quantity);
