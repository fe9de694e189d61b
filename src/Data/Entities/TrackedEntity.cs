namespace Tandem.Data;

/// <summary>An entity that a session knows.</summary>
/// <param name="Map">That of its type.</param>
/// <param name="Entity">The app's instance.</param>
/// <param name="Original">Its values as the database has them, by column index. Null until it is inserted.</param>
/// <param name="Order">Rises each time that the session adds, writes or deletes an entity.</param>
/// <param name="IsDeleted">Whether the next flush deletes it.</param>
internal sealed record TrackedEntity(
    EntityMap Map,
    object Entity,
    object?[]? Original,
    long Order,
    bool IsDeleted = false
)
{
    /// <summary>
    /// It was read before the current transaction began, so that transaction would not notice a change since.
    /// </summary>
    public bool PredatesTransaction { get; init; }

    public bool NeedsReload => PredatesTransaction && Original is not null && !IsDeleted && ChangedColumns.Length == 0;

    public bool NeedsWrite => Original is null || IsDeleted || ChangedColumns.Length > 0;

    private EntityColumn[] ChangedColumns => Original is null || IsDeleted ? [] : Map.ChangedColumns(Entity, Original);

    public EntityInfo Describe()
    {
        if (IsDeleted)
        {
            return new EntityInfo(Entity, EntityStatus.Deleted, []);
        }

        if (Original is null)
        {
            return new EntityInfo(Entity, EntityStatus.Added, []);
        }

        var changed = ChangedColumns.SelectArray(column => column.Member.Name);
        return new EntityInfo(Entity, changed.Length > 0 ? EntityStatus.Modified : EntityStatus.Unchanged, changed);
    }
}
