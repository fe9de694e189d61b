namespace Tandem.Host;

/// <summary>
/// Decides who may see a poll. To anyone but its user, a user's binding is a poll that does not exist.
/// </summary>
internal static class PollAccess
{
    public static bool MayBeBinding(string id) => id.StartsWith(DeclaredPolls.ClosurePrefix, StringComparison.Ordinal);

    /// <summary>The owner whose private bindings the caller sees listed. Null for an admin, who sees all.</summary>
    public static string? ViewerOf(Caller caller) => caller.Has(Permissions.Admin) ? null : caller.Id;

    /// <summary>Opens a poll whose value the caller may read, and throws for any other.</summary>
    public static async ValueTask<CachedPoll> OpenAsync(string id, Caller caller, PollCache cache)
    {
        // A binding's owner needs no permission, so for a binding the check has to wait until the owner is known.
        if (!MayBeBinding(id))
        {
            caller.Require(Permissions.PollsRead, id);
        }

        var poll = await cache.OpenAsync(id);
        var owner = poll.Snapshot?.Reading.Owner;
        if (owner is null)
        {
            caller.Require(Permissions.PollsRead, id);
        }
        else if (owner != caller.Id)
        {
            throw TandemException.NotFound("poll", id);
        }

        return poll;
    }
}
