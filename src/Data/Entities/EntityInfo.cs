namespace Tandem.Data;

/// <summary>An entity as a session sees it now.</summary>
public sealed record EntityInfo(object Entity, EntityStatus State, IReadOnlyList<string> ChangedProperties);
