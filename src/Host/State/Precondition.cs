using Microsoft.Extensions.Primitives;

namespace Tandem.Host;

/// <summary>What a write expects of the document's current version.</summary>
internal readonly record struct Precondition(StringValues IfMatch, StringValues IfNoneMatch)
{
    public static Precondition Of(HttpRequest request) => new(request.Headers.IfMatch, request.Headers.IfNoneMatch);

    /// <summary>Version 0 stands for a document that does not exist.</summary>
    public static Precondition Of(long? version) =>
        version switch
        {
            null => default,
            0 => new(default, "*"),
            _ => new(EntityTags.Of(version.Value), default),
        };

    public void Check(StateRow current)
    {
        var tag = current.Value is null ? null : EntityTags.Of(current.Version);
        if (
            (IfMatch.Count > 0 && (tag is null || !EntityTags.Matches(IfMatch, tag)))
            || (tag is not null && EntityTags.Matches(IfNoneMatch, tag))
        )
        {
            var found = tag is null ? "does not exist" : $"is at version {current.Version}";
            throw new TandemException(
                ErrorCodes.VersionMismatch,
                $"The document '{current.Key}' {found}, which is not what the request expects."
            ).WithData("key", current.Key);
        }
    }
}
