namespace Tandem.Jobs;

/// <summary>Defines subscriptions, and turns their events into jobs. The jobs commit with the move of each subscription's position, so none is missed or doubled.</summary>
internal sealed class Subscriptions(
    Database database,
    SubscriptionJobFactory factory,
    JobKinds kinds,
    SecretVault vault,
    JobSettings settings,
    ErrorHandler errors
)
{
    private const int Span = 20_000;
    private const int MostJobs = 10_000;

    /// <summary>Returns true if the subscription is new.</summary>
    public async Task<bool> SaveAsync(
        UnitOfWork work,
        string id,
        SubscriptionDefinition definition,
        bool fromRest = true
    )
    {
        definition.Check(factory, fromRest, new());
        await CatchUpAsync(work);
        var all = (await ReadAllAsync(work))
            .Where(other => other.Row.Id != id)
            .Select(other => other.Definition)
            .Append(definition)
            .ToList();
        if (FeedsItself(definition, all))
        {
            throw FieldErrors.Single(
                "job.args.name",
                "This event would start the subscription again, itself or through others, without end."
            );
        }

        var (visible, sealedDefinition) = vault.Seal(TandemJson.Write(definition));
        return await SubscriptionStore.SaveAsync(
            work,
            new(id, visible, sealedDefinition, (await LogStore.HeadAsync(work)).Position)
        );
    }

    /// <summary>Puts the stored values in place of the masks that a caller has read and sends back.</summary>
    public async Task<SubscriptionDefinition> UnmaskAsync(string id, SubscriptionDefinition given)
    {
        var stored = await SubscriptionStore.ListAsync(database, id, new());
        return vault.Unmask(
            given,
            stored.Items is [var row] ? new SealedJson(row.Definition, row.SealedDefinition) : null
        );
    }

    public async Task<bool> DeleteAsync(UnitOfWork work, string id)
    {
        await CatchUpAsync(work);
        return await SubscriptionStore.DeleteAsync(work, id);
    }

    /// <summary>Handles one page of the log, and returns how far it has come and where the log ends.</summary>
    public async Task<(long Through, long Head)> AdvanceAsync(UnitOfWork work)
    {
        await work.LockAsync(AdvisoryLock.Subscriptions, settings.Lease);
        if (await ReadAllAsync(work) is not [_, ..] all)
        {
            return default;
        }

        var page = await LogStore.ReadAsync(
            work,
            all.Min(one => one.Row.Position),
            Span,
            [.. all.SelectMany(one => one.Patterns, (_, pattern) => $"{LogKinds.Event}:{pattern}").Distinct()]
        );
        var jobs = new List<NewJob>();
        var through = page.Through;
        foreach (var entry in page.Entries)
        {
            if (jobs.Count >= MostJobs)
            {
                through = entry.Position - 1;
                break;
            }

            jobs.AddRange(
                all.Where(one => one.Row.Position < entry.Position).Select(one => JobFor(one, entry)).OfType<NewJob>()
            );
        }

        if (jobs.Count > 0)
        {
            await JobLifecycle.EnqueueAsync(work, jobs);
        }

        await SubscriptionStore.AdvanceAsync(work, all.SelectArray(one => one.Row.Id), through);
        return (through, page.Head.Position);
    }

    // The events from before a change belong to the definitions from before it.
    private async Task CatchUpAsync(UnitOfWork work)
    {
        await LogStore.SequenceAsync(database.Reserved);
        var (through, head) = await AdvanceAsync(work);
        while (through < head)
        {
            (through, var newest) = await AdvanceAsync(work);
            head = Math.Min(head, newest);
        }
    }

    private NewJob? JobFor(Subscription subscription, LogEntry entry)
    {
        try
        {
            return
                Array.Exists(subscription.Patterns, pattern => Names.Matches(pattern, entry.Name))
                && (
                    subscription.Definition.Where is not { } where
                    || EventCondition.Holds(where, TandemJson.Node(entry.Data!))
                )
                ? factory.CreateForEvent(subscription.Definition.Job, LoggedEvent.From(entry))
                : null;
        }
        catch (Exception exception) when (exception is not System.Security.Cryptography.CryptographicException)
        {
            // Such as a number of a million digits, which must not hold up the events behind it.
            errors.Handle(
                exception,
                new($"subscription {subscription.Row.Id}", "subscription", new { eventId = Numbers.Text(entry.Id) })
            );
            return null;
        }
    }

    private bool FeedsItself(SubscriptionDefinition start, List<SubscriptionDefinition> all)
    {
        var reached = new HashSet<SubscriptionDefinition>(ReferenceEqualityComparer.Instance);
        var next = new Stack<SubscriptionDefinition>([start]);
        while (next.TryPop(out var current))
        {
            if (current.Republishes(kinds) is { } name)
            {
                all.Where(other =>
                        other.ReadPatterns().Any(pattern => Names.Matches(pattern, name)) && reached.Add(other)
                    )
                    .ToList()
                    .ForEach(next.Push);
            }
        }

        return reached.Contains(start);
    }

    private async Task<List<Subscription>> ReadAllAsync(UnitOfWork work) =>
        [.. (await SubscriptionStore.ListAsync(work, null, PageRequest.All)).Items.Select(Open).OfType<Subscription>()];

    // One that this node cannot open keeps its position, and holds up no other.
    private Subscription? Open(SubscriptionRow row)
    {
        try
        {
            var definition = TandemJson.Read<SubscriptionDefinition>(vault.Open(row.Definition, row.SealedDefinition));
            return new(row, definition, definition.ReadPatterns());
        }
        catch (TandemException exception)
        {
            errors.Handle(exception, new($"subscription {row.Id}", "subscription"));
            return null;
        }
    }

    private sealed record Subscription(SubscriptionRow Row, SubscriptionDefinition Definition, string[] Patterns);
}
