namespace Tandem.Jobs;

/// <summary>Stores closures with their arguments, so that any node can run them.</summary>
internal sealed class PollBinder(
    DeclaredPolls declared,
    SecretVault vault,
    PollSettings settings,
    Database database,
    Wakeups wakeups
)
{
    /// <summary>Returns the binding's id.</summary>
    /// <param name="work">The binding commits with it if it has begun, and otherwise at once.</param>
    /// <param name="name">The closure's.</param>
    /// <param name="arguments">By parameter name.</param>
    /// <param name="owner">The only caller who may read it.</param>
    /// <param name="user">What the closure is told about that caller.</param>
    /// <param name="creator">Whose limit it counts against.</param>
    public async Task<string> BindAsync(
        UnitOfWork work,
        string name,
        object? arguments,
        string? owner,
        string? user,
        string? creator
    )
    {
        if (declared.Find(DeclaredPolls.ClosurePrefix + name) is not { Function: { } function } closure)
        {
            var known = declared
                .Ids.Where(id => id.StartsWith(DeclaredPolls.ClosurePrefix, StringComparison.Ordinal))
                .Select(id => id[DeclaredPolls.ClosurePrefix.Length..]);
            throw new ArgumentException(
                $"No closure is mapped under '{name}'.{Spelling.DidYouMean(Spelling.Nearest(name, known))}",
                nameof(name)
            );
        }

        var bound =
            owner is null || closure.Definition.Event is null
                ? function.Bind(arguments, user)
                : throw new ArgumentException(
                    $"The closure '{name}' publishes its values as events, which others can read, so it cannot be bound privately.",
                    nameof(name)
                );
        var id = Names.Require($"{closure.Id}.{Hashes.Short($"{owner}\n{bound}")}", nameof(name));
        await using var own = work.HasWork ? null : new UnitOfWork(database.Shared, wakeups, WorkOwner.Creator);
        if (creator is not null)
        {
            (own ?? work).Queue(AdvisoryLocks.OnCaller(creator));
        }

        if (
            !await PollStore.BindAsync(
                own ?? work,
                (closure.Definition with { Arguments = bound }).ToRow(id, closure.Id, vault, stored: null),
                owner,
                creator,
                settings.BindingsPerCaller,
                settings.IdleAfter
            )
        )
        {
            throw new TandemException(
                ErrorCodes.RateLimited,
                $"The caller has {settings.BindingsPerCaller} bound polls in use already (Tandem:Polling:BindingsPerCaller)."
            ).WithRetryDelay(settings.IdleAfter);
        }

        await (own?.CommitAsync() ?? Task.CompletedTask);
        return id;
    }
}
