using Microsoft.Extensions.Primitives;

namespace Tandem.Host;

/// <summary>What a write expects of the current version of a document or a definition.</summary>
internal readonly record struct Precondition(StringValues IfMatch, StringValues IfNoneMatch)
{
    public static Precondition Of(HttpRequest request) => new(request.Headers.IfMatch, request.Headers.IfNoneMatch);

    /// <summary>Version 0 stands for a document that does not exist.</summary>
    public static Precondition Of(long? version) =>
        version switch
        {
            null => default,
            0 => new Precondition(IfMatch: default, IfNoneMatch: "*"),
            _ => new Precondition(IfMatch: EntityTags.Of(version.Value), IfNoneMatch: default),
        };

    public void Check(StateRow current)
    {
        if (IsMetBy(current.Value is null ? null : EntityTags.Of(current.Version)))
        {
            return;
        }

        var found = current.Value is null ? "does not exist" : $"is at version {current.Version}";
        var message = $"The document '{current.Key}' {found}, which is not what the request expects.";
        throw new TandemException(ErrorCodes.VersionMismatch, message).WithData("key", current.Key);
    }

    /// <param name="name">Such as <c>schedule 'nightly'</c>.</param>
    /// <param name="tag">The definition's ETag, or null if there is no such definition.</param>
    public void Check(string name, string? tag)
    {
        if (!IsMetBy(tag))
        {
            var found = tag is null ? "does not exist" : $"has the ETag {tag}";
            throw new TandemException(
                ErrorCodes.VersionMismatch,
                $"The {name} {found}, which is not what the request expects."
            );
        }
    }

    private bool IsMetBy(string? tag)
    {
        if (tag is null)
        {
            return IfMatch.Count == 0;
        }

        if (IfMatch.Count > 0 && !EntityTags.Matches(IfMatch, tag))
        {
            return false;
        }

        return !EntityTags.Matches(IfNoneMatch, tag);
    }
}
