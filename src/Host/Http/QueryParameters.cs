namespace Tandem.Host;

/// <summary>Reads query parameters, which handlers take as strings so that a bad one gets a problem reply.</summary>
internal static class QueryParameters
{
    /// <summary>An empty parameter counts as an absent one.</summary>
    public static string? TrimOrNull(string? value) => string.IsNullOrWhiteSpace(value) ? null : value.Trim();

    public static bool ParseFlag(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "1" => true,
            "false" or "0" => false,
            _ => throw new FormatException("Must be true or false."),
        };

    public static T? Parse<T>(string name, string? value, Func<string, T> parse)
        where T : struct
    {
        try
        {
            return TrimOrNull(value) is { } text ? parse(text) : null;
        }
        catch (FormatException exception)
        {
            throw FieldErrors.Single(name, exception.Message);
        }
    }
}
