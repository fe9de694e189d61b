namespace Showcase;

/// <summary>The products that the shop sells.</summary>
internal static class Catalogue
{
    public static readonly IReadOnlyList<Product> Products =
    [
        new("tea", "Green tea", "Grassy and bright, in a tin of 100\u00a0g.", 6.50m),
        new("coffee", "Filter coffee", "Cherry and caramel, in a bag of 250\u00a0g.", 9.00m),
        new("cocoa", "Dark cocoa", "Deep and bitter, in a box of 200\u00a0g.", 7.20m),
    ];

    public static Product Require(string sku) =>
        Products.FirstOrDefault(product => product.Sku == sku)
        ?? throw new TandemException(ErrorCodes.NotFound, $"There is no product '{sku}'.");

    public static string Euros(decimal amount) => FormattableString.Invariant($"€{amount:0.00}");
}
