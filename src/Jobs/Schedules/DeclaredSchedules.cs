namespace Tandem.Jobs;

/// <summary>The schedules in this node's code and settings. Where both have the same id, the settings win.</summary>
/// <remarks>
/// Only a worker that declares a schedule fires it. So one that a new version drops ends with the last old node, and a
/// rolling deploy never has to delete the other version's schedules.
/// </remarks>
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
        foreach (var registration in registrations)
        {
            _byId[registration.Id] = ScheduleDefinition.From(registration.Schedule, registration.Args, kinds, values);
        }

        foreach (var (id, definition) in settings)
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
            catch (TandemException) when (errors.HasErrors)
            {
                errors.ThrowIfAnySetting("Tandem:Schedules");
            }
        }
    }
}
