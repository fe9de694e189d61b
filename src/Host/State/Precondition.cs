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
            0 => new Precondition(IfMatch: default, IfNoneMatch: "*"),
            _ => new Precondition(IfMatch: EntityTags.Of(version.Value), IfNoneMatch: default),
        };

    public void Check(StateRow current)
    {
        if (IsMetBy(current))
        {
            return;
        }

        var found = current.Value is null ? "does not exist" : $"is at version {current.Version}";
        var message = $"The document '{current.Key}' {found}, which is not what the request expects.";
        throw new TandemException(ErrorCodes.VersionMismatch, message).WithData("key", current.Key);
    }

    private bool IsMetBy(StateRow current)
    {
        if (current.Value is null)
        {
            return IfMatch.Count == 0;
        }

        var tag = EntityTags.Of(current.Version);
        if (IfMatch.Count > 0 && !EntityTags.Matches(IfMatch, tag))
        {
            return false;
        }

        return !EntityTags.Matches(IfNoneMatch, tag);
    }
}
