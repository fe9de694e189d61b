namespace Tandem.Host;

/// <summary>The errors for what a read or write looks for and does not find.</summary>
internal static class StateErrors
{
    public static TandemException NoSuchDocument(string key) => TandemException.NotFound("document", key);

    public static TandemException NothingAt(string key, DocumentPath path) =>
        new(ErrorCodes.NotFound, $"The document '{key}' has nothing at '{path}'.");

    public static TandemException NoSuchVersion(string key, long version) =>
        new(
            ErrorCodes.NotFound,
            $"The document '{key}' has no version {version} that is still kept. Its history lists those that are."
        );
}
