namespace Tandem.Jobs;

/// <summary>
/// The schedules in this node's code and settings; settings win. Only a worker that declares one fires it, so one that
/// a new version drops ends with the last old node, and a rolling deploy never deletes the other version's.
/// </summary>
internal sealed class DeclaredSchedules
{
    private readonly SortedDictionary<string, ScheduleDefinition> _byId = new(StringComparer.Ordinal);

    public DeclaredSchedules(
        IEnumerable<ScheduleRegistration> registrations,
        IReadOnlyDictionary<string, ScheduleDefinition> settings,
        JobKinds kinds,
        ValueJson values
    )
    {
        foreach (
            var (id, definition) in registrations
                .Select(code =>
                    KeyValuePair.Create(code.Id, ScheduleDefinition.From(code.Schedule, code.Args, kinds, values))
                )
                .Concat(settings)
        )
        {
            _byId[id] = definition;
        }

        Ids = [.. _byId.Keys];
    }

    public string[] Ids { get; }

    public bool Contains(string id) => _byId.ContainsKey(id);

    public async Task SaveAllAsync(ScheduleClient client)
    {
        foreach (var (id, definition) in _byId)
        {
            var errors = new FieldErrors();
            try
            {
                await client.SaveAsync(id, definition, ScheduleSource.Declaration, errors.Under(id));
            }
            catch (TandemException) when (errors.Any)
            {
                errors.ThrowIfAnySetting("Tandem:Schedules");
            }
        }
    }
}
