namespace Tandem.Data;

/// <summary>
/// The advice that ends a refusal. An app cannot change a type of .NET's, so there it needs a converter.
/// </summary>
internal static class Remedies
{
    public const string Converter = "give Tandem a converter for it with AddJsonConverter";

    /// <param name="type">The type that would have to change.</param>
    /// <param name="change">The change, as the start of a sentence.</param>
    public static string For(Type type, string change)
    {
        if (TypeNames.IsFrameworkType(type))
        {
            return ForFrameworkType(type);
        }

        return $"{change}, or give Tandem a converter for {TypeNames.Of(type)} with AddJsonConverter.";
    }

    public static string ForBaseType(Type type)
    {
        if (TypeNames.IsFrameworkType(type))
        {
            return ForFrameworkType(type);
        }

        return "Name the derived types with [JsonDerivedType], or declare the actual type.";
    }

    private static string ForFrameworkType(Type type) =>
        $"Pass the data that you need from the {TypeNames.Of(type)}, or {Converter}.";
}
