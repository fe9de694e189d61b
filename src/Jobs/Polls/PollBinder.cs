namespace Tandem.Jobs;

/// <summary>Stores a closure with its arguments as a poll of its own, a binding, which any node can run.</summary>
internal sealed class PollBinder(
    DeclaredPolls declared,
    SecretVault vault,
    PollSettings settings,
    Database database,
    Wakeups wakeups
)
{
    /// <summary>Returns the binding's id, which is the same for the same closure, arguments and owner.</summary>
    /// <param name="work">If it has begun, the binding commits with it. Otherwise the binding commits at once.</param>
    /// <param name="name">The name that the closure was mapped under.</param>
    /// <param name="arguments">The closure's arguments, by parameter name.</param>
    /// <param name="owner">The id of the only caller who may read the binding, or null to share it.</param>
    /// <param name="user">The value for the closure's parameter <c>user</c>.</param>
    /// <param name="creator">The caller against whose limit of bindings it counts.</param>
    public async Task<string> BindAsync(
        UnitOfWork work,
        string name,
        object? arguments,
        string? owner,
        string? user,
        string? creator
    )
    {
        var closure = declared.Find(DeclaredPolls.ClosurePrefix + name);
        if (closure?.Function is null)
        {
            var suggestions = Spelling.Suggest(name, ClosureNames());
            throw new ArgumentException(
                $"No closure is mapped under '{name}'.{Spelling.DidYouMean(suggestions)}",
                nameof(name)
            );
        }

        if (owner is not null && closure.Definition.Event is not null)
        {
            throw new ArgumentException(
                $"The closure '{name}' publishes its values as events, which others can read, "
                    + "so it cannot be bound privately.",
                nameof(name)
            );
        }

        var boundArguments = closure.Function.Bind(arguments, user);
        var hash = Hashes.ShortSha256($"{owner}\n{boundArguments}");
        var id = Names.Require($"{closure.Id}.{hash}", nameof(name));
        var definition = closure.Definition with { Arguments = boundArguments };
        if (work.HasWork)
        {
            await SaveAsync(work);
            return id;
        }

        await using var separateWork = new UnitOfWork(database.Shared, wakeups, WorkOwner.Creator);
        await SaveAsync(separateWork);
        await separateWork.CommitAsync();
        return id;

        async Task SaveAsync(UnitOfWork target)
        {
            // Without the lock, concurrent requests of one creator could pass its limit together.
            if (creator is not null)
            {
                target.QueueStatement(AdvisoryLocks.LockCallerStatement(creator));
            }

            var row = definition.ToRow(id, code: closure.Id, vault, stored: null);
            if (!await PollStore.BindAsync(target, row, owner, creator, settings.BindingsPerCaller, settings.IdleAfter))
            {
                throw TooManyBindings();
            }
        }
    }

    private IEnumerable<string> ClosureNames() =>
        declared
            .Ids.Where(id => id.StartsWith(DeclaredPolls.ClosurePrefix, StringComparison.Ordinal))
            .Select(id => id[DeclaredPolls.ClosurePrefix.Length..]);

    private TandemException TooManyBindings()
    {
        var message =
            $"The caller has {settings.BindingsPerCaller} bound polls in use already "
            + "(Tandem:Polling:BindingsPerCaller).";
        return new TandemException(ErrorCodes.RateLimited, message).WithRetryDelay(settings.IdleAfter);
    }
}
