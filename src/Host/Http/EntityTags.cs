using Microsoft.Extensions.Primitives;

namespace Tandem.Host;

internal static class EntityTags
{
    public static string Of(long version) => $"\"{Numbers.Text(version)}\"";

    /// <summary>
    /// Whether a conditional header names the tag or is <c>*</c>. A tag that lost its quotes in a shell, or was marked
    /// weak by a compressing proxy, still names the same version.
    /// </summary>
    public static bool Matches(StringValues header, string tag) =>
        header.Count > 0
        && header
            .ToString()
            .Split(',', StringSplitOptions.TrimEntries)
            .Any(given =>
                given == "*"
                || (given.StartsWith("W/", StringComparison.Ordinal) ? given.AsSpan(2) : given)
                    .Trim('"')
                    .SequenceEqual(tag.AsSpan().Trim('"'))
            );
}
