namespace Tandem.Data;

/// <summary>What a session will do with an entity.</summary>
public enum EntityStatus
{
    /// <summary>Nothing, since it does not know it.</summary>
    Detached,

    /// <summary>Nothing, unless it changes.</summary>
    Unchanged,

    /// <summary>Insert it.</summary>
    Added,

    /// <summary>Update its changed columns.</summary>
    Modified,

    /// <summary>Delete it.</summary>
    Deleted,
}
