using Microsoft.Extensions.Primitives;

namespace Tandem.Host;

/// <summary>Writes a version as an ETag, and matches conditional headers against one.</summary>
internal static class EntityTags
{
    public static string Of(long version) => $"\"{Numbers.Format(version)}\"";

    /// <summary>The tag of a definition, from all that a PUT can change in it. Secrets must be masked or sealed.</summary>
    public static string OfDefinition(params object?[] parts) => $"\"{Hashes.ShortSha256(TandemJson.Write(parts))}\"";

    /// <summary>
    /// Whether a conditional header names the tag or is <c>*</c>. A tag that lost its quotes in a shell, or was marked
    /// weak by a compressing proxy, still names the same version.
    /// </summary>
    public static bool Matches(StringValues header, string tag)
    {
        if (header.Count == 0)
        {
            return false;
        }

        var candidates = header.ToString().Split(',', StringSplitOptions.TrimEntries);
        return candidates.Any(candidate => candidate == "*" || NamesSameVersion(candidate, tag));
    }

    private static bool NamesSameVersion(ReadOnlySpan<char> candidate, ReadOnlySpan<char> tag)
    {
        const string WeakPrefix = "W/";
        if (candidate.StartsWith(WeakPrefix, StringComparison.Ordinal))
        {
            candidate = candidate[WeakPrefix.Length..];
        }

        return candidate.Trim('"').SequenceEqual(tag.Trim('"'));
    }
}
