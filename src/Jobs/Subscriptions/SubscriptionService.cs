namespace Tandem.Jobs;

/// <summary>Reads, defines and deletes subscriptions.</summary>
/// <remarks>
/// Each change first catches up with the log, because the events from before it belong to the definitions from before
/// it.
/// </remarks>
internal sealed class SubscriptionService(
    Database database,
    SubscriptionDispatcher dispatcher,
    SubscriptionJobFactory factory,
    JobKinds kinds,
    SecretVault vault
)
{
    public Task<Page<SubscriptionRow>> ListAsync(PageRequest page) =>
        SubscriptionStore.ListAsync(database, id: null, page);

    public static Task<SubscriptionRow?> FindAsync(UnitOfWork work, string id) => SubscriptionStore.FindAsync(work, id);

    /// <summary>Reads a subscription, as <paramref name="work"/> has left it if that is given.</summary>
    public async Task<SubscriptionRow> RequireAsync(string id, UnitOfWork? work = null)
    {
        ISqlSession session = work is null ? database : work;
        return await SubscriptionStore.FindAsync(session, id) ?? throw TandemException.NotFound("subscription", id);
    }

    /// <summary>Returns true if the subscription is new.</summary>
    public async Task<bool> SaveAsync(UnitOfWork work, string id, SubscriptionDefinition definition, bool fromRest)
    {
        definition.Check(factory, fromRest, new FieldErrors());
        await dispatcher.CatchUpAsync(work);

        var stored = await dispatcher.ReadAllAsync(work);
        var definitionsAfterSave = stored
            .Where(subscription => subscription.Id != id)
            .Select(subscription => subscription.Definition)
            .Append(definition)
            .ToList();
        if (TriggersItself(definition, definitionsAfterSave))
        {
            throw FieldErrors.Single(
                "job.args.name",
                "This event would start the subscription again, itself or through others, without end."
            );
        }

        var (masked, sealedDefinition) = vault.Reseal(TandemJson.Write(definition), await FindStoredAsync(work, id));
        var head = await LogStore.ReadHeadAsync(work);
        return await SubscriptionStore.SaveAsync(
            work,
            new SubscriptionRow(id, masked, sealedDefinition, head.Position)
        );
    }

    /// <summary>Puts the stored secrets in place of the masks that a caller has read and sends back.</summary>
    public async Task<SubscriptionDefinition> UnmaskAsync(
        UnitOfWork work,
        string id,
        SubscriptionDefinition definition
    ) => vault.Unmask(definition, await FindStoredAsync(work, id));

    public async Task<bool> DeleteAsync(UnitOfWork work, string id)
    {
        await dispatcher.CatchUpAsync(work);
        return await SubscriptionStore.DeleteAsync(work, id);
    }

    private static async Task<SealedJson?> FindStoredAsync(UnitOfWork work, string id) =>
        await FindAsync(work, id) is { } row ? new SealedJson(row.Definition, row.SealedDefinition) : null;

    /// <summary>
    /// Follows the events that subscriptions' jobs publish, to see whether they lead back to the start.
    /// </summary>
    private bool TriggersItself(SubscriptionDefinition start, List<SubscriptionDefinition> definitions)
    {
        var triggered = new HashSet<SubscriptionDefinition>(ReferenceEqualityComparer.Instance);
        var toVisit = new Stack<SubscriptionDefinition>([start]);
        while (toVisit.TryPop(out var current))
        {
            var eventName = current.FindPublishedEventName(kinds);
            if (eventName is null)
            {
                continue;
            }

            foreach (var candidate in definitions)
            {
                var listens = candidate.ReadPatterns().Any(pattern => Names.Matches(pattern, eventName));
                if (listens && triggered.Add(candidate))
                {
                    toVisit.Push(candidate);
                }
            }
        }

        return triggered.Contains(start);
    }
}
