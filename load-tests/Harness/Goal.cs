using System.Globalization;

namespace Tandem.LoadTests;

/// <summary>The ratio to its baseline that a measure must reach or stay under.</summary>
internal sealed record Goal(double Ratio, bool IsCeiling)
{
    public static Goal AtLeast(double ratio) => new(ratio, IsCeiling: false);

    public static Goal AtMost(double ratio) => new(ratio, IsCeiling: true);

    /// <summary>A missing ratio meets no goal.</summary>
    public bool IsMetBy(double? measuredRatio) => IsCeiling ? measuredRatio <= Ratio : measuredRatio >= Ratio;

    public override string ToString()
    {
        var bound = IsCeiling ? "at most" : "at least";
        return string.Create(CultureInfo.InvariantCulture, $"{bound} {Ratio}");
    }
}
