namespace Tandem.Data;

/// <summary>An entity that a session knows, with its values as the database has them. One that is yet to be inserted has none.</summary>
internal sealed record Tracked(EntityMap Map, object Entity, object?[]? Original, long Order, bool IsDeleted = false)
{
    /// <summary>It was read before the current transaction began, which therefore would not notice that it has changed since.</summary>
    public bool IsFromBefore { get; init; }

    public bool NeedsReload => IsFromBefore && Original is not null && !IsDeleted && Changed.Length == 0;

    public EntityColumn[] Changed => Original is null || IsDeleted ? [] : Map.ChangedIn(Entity, Original);

    public EntityInfo Describe()
    {
        var changed = Changed.SelectArray(column => column.Member.Name);
        return new(
            Entity,
            IsDeleted ? EntityStatus.Deleted
                : Original is null ? EntityStatus.Added
                : changed.Length > 0 ? EntityStatus.Modified
                : EntityStatus.Unchanged,
            changed
        );
    }
}
