using CsCheck;

namespace Tandem.Tests;

/// <summary>Property tests that are repeatable.</summary>
internal static class Seeded
{
    /// <summary>Checks a property on the same values in every run. CsCheck's own seed fixes only the first value.</summary>
    public static void ForAll<T>(this Gen<T> values, Action<T> property, int count = 1000)
    {
        var random = new PCG(stream: 1, seed: 20_261_220);
        for (var i = 0; i < count; i++)
        {
            var value = values.Generate(random, null, out _);
            try
            {
                property(value);
            }
            catch (Exception exception)
            {
                throw new InvalidOperationException($"The property fails for {Check.Print(value)}", exception);
            }
        }
    }

    /// <summary>Strings of the given characters, which hit a parser's branches far more often than random text.</summary>
    public static Gen<string> TextOf(string alphabet, int maxLength) => Gen.String[Gen.Char[alphabet], 0, maxLength];
}
