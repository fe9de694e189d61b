using System.Text.Json;

namespace Tandem.Data;

/// <summary>Reads and writes the members of an enum as camelCase words, in any letter case.</summary>
internal static class EnumNames
{
    public static string Of(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    public static IEnumerable<string> All(Type type) => Enum.GetValues(type).Cast<Enum>().Select(Of);

    /// <exception cref="FormatException">The word names no member; the message lists the members.</exception>
    public static T Parse<T>(string word)
        where T : struct, Enum
    {
        if (Members<T>.ByFoldedName.TryGetValue(Spelling.Normalize(word.Trim()), out var value))
        {
            return value;
        }

        var members = string.Join(", ", All(typeof(T)));
        throw new FormatException($"'{StorableText.Truncate(word, 40)}' is not one of {members}.");
    }

    private static class Members<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<string, T> ByFoldedName = Enum.GetNames<T>()
            .DistinctBy(Spelling.Normalize)
            .ToDictionary(Spelling.Normalize, Enum.Parse<T>);
    }
}
