namespace Showcase;

internal sealed record Product(string Sku, string Name, string Blurb, decimal Price);
