using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Data;

/// <summary>
/// A JSON number as digits and a count of decimal places, so that 0.10 + 0.2 is 0.30 and no id is rounded.
/// </summary>
internal readonly record struct ExactNumber(BigInteger Digits, int Places)
{
    private const int MaxDigits = 1000;

    // A decimal digit takes less than four bits.
    private const int MaxProductBits = 4 * MaxDigits;

    public bool IsInteger => Digits % BigInteger.Pow(10, Places) == 0;

    public static ExactNumber operator +(ExactNumber a, ExactNumber b)
    {
        var places = Math.Max(a.Places, b.Places);
        return new ExactNumber(a.DigitsScaledTo(places) + b.DigitsScaledTo(places), places);
    }

    public static ExactNumber operator -(ExactNumber number) => number with { Digits = -number.Digits };

    public static ExactNumber operator *(ExactNumber a, ExactNumber b)
    {
        var places = a.Places + b.Places;
        if (places > MaxDigits || a.Digits.GetBitLength() + b.Digits.GetBitLength() > MaxProductBits)
        {
            throw TooManyDigits();
        }

        return new ExactNumber(a.Digits * b.Digits, places);
    }

    /// <summary>The number that a JSON value is, or null if it is something else.</summary>
    public static ExactNumber? Of(JsonNode? node) =>
        JsonComparison.KindOf(node) == JsonValueKind.Number ? Parse(node!.ToJsonString()) : null;

    /// <summary>Reads valid JSON number text.</summary>
    public static ExactNumber Parse(string json)
    {
        if (json.Length > MaxDigits)
        {
            throw TooManyDigits();
        }

        var parts = json.Split('e', 'E');
        var mantissa = parts[0];
        var exponent = parts.Length > 1 ? ParseExponent(parts[1]) : 0;

        var point = mantissa.IndexOf('.');
        var fractionDigits = point < 0 ? 0 : mantissa.Length - point - 1;
        var digits = BigInteger.Parse(
            mantissa.Replace(".", "", StringComparison.Ordinal),
            CultureInfo.InvariantCulture
        );
        var number = new ExactNumber(digits, fractionDigits - exponent);

        // The other members rely on Places not being negative, so 1e3 is kept as 1000.
        return number.Places < 0 ? new ExactNumber(number.DigitsScaledTo(0), Places: 0) : number;
    }

    public override string ToString()
    {
        var sign = Digits.Sign < 0 ? "-" : "";
        var digits = BigInteger.Abs(Digits).ToString(CultureInfo.InvariantCulture).PadLeft(Places + 1, '0');
        return sign + (Places == 0 ? digits : digits.Insert(digits.Length - Places, "."));
    }

    /// <summary>Negative, zero or positive as this number is less than, equal to or greater than the other.</summary>
    public int Compare(ExactNumber other) => (this + -other).Digits.Sign;

    public JsonNode ToNode() => JsonNode.Parse(ToString())!;

    private static int ParseExponent(string text)
    {
        var isInt32 = int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var exponent);
        if (!isInt32 || exponent is > MaxDigits or < -MaxDigits)
        {
            throw TooManyDigits();
        }

        return exponent;
    }

    private static TandemException TooManyDigits() =>
        new(ErrorCodes.LimitExceeded, $"Arithmetic takes numbers of at most {MaxDigits} digits.");

    private BigInteger DigitsScaledTo(int places) => Digits * BigInteger.Pow(10, places - Places);
}
