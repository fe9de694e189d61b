using System.Globalization;

namespace Tandem.LoadTests;

/// <summary>The ratio that a measure must reach or stay under.</summary>
internal sealed record Goal(double Ratio, bool IsCeiling)
{
    public static Goal AtLeast(double ratio) => new(ratio, IsCeiling: false);

    public static Goal AtMost(double ratio) => new(ratio, IsCeiling: true);

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{(IsCeiling ? "at most" : "at least")} {Ratio}");
}
