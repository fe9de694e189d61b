namespace Tandem.Host;

/// <summary>The components that this node has.</summary>
internal sealed class ComponentCatalog : IDeclaredAccess
{
    private readonly Dictionary<string, ComponentDefinition> _byName = new(StringComparer.OrdinalIgnoreCase);

    public ComponentCatalog(IEnumerable<ComponentRegistration> registrations, IServiceProvider services)
    {
        foreach (var type in registrations.Select(registration => registration.Type).Distinct())
        {
            try
            {
                var definition = new ComponentDefinition(type, services);
                _ = _byName.TryAdd(definition.Name, definition)
                    ? true
                    : throw new FormatException(
                        $"{_byName[definition.Name].Type.Name} has the name '{definition.Name}' already."
                    );
            }
            catch (Exception exception) when (exception is FormatException or InvalidOperationException)
            {
                throw new TandemException(
                    ErrorCodes.InvalidSettings,
                    $"{type.Name} cannot be a component: {exception.Message}"
                );
            }
        }

        AdmitsVisitors = All.Any(definition => definition.Guard.AdmitsVisitors);
    }

    /// <summary>The app's. The console's own are listed nowhere.</summary>
    public IEnumerable<ComponentDefinition> All =>
        _byName.Values.Where(definition => definition.Type.Assembly != typeof(ComponentCatalog).Assembly);

    public bool AdmitsVisitors { get; }

    /// <summary>Those that keys can be given.</summary>
    public IEnumerable<string> Permissions =>
        All.SelectMany(definition => definition.Guards)
            .SelectMany(guard => guard.Permissions)
            .Select(grant => Host.Permissions.Split(grant).Permission);

    public ComponentDefinition? Find(string name) => _byName.GetValueOrDefault(name);

    public async Task<List<ComponentDefinition>> UsableAsync(Caller? caller, IServiceProvider services) =>
        await All.ToAsyncEnumerable()
            .Where(async (definition, _) => await definition.Guard.RefusalAsync(caller, null, services) is null)
            .ToListAsync();
}
