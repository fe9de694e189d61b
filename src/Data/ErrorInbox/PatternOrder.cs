namespace Tandem.Data;

/// <summary>The SQL of <see cref="PatternStore.ListAsync"/> knows these by their numbers.</summary>
internal enum PatternOrder
{
    Newest,
    LastSeen,
    Count,
}
