namespace Tandem.Data;

internal enum PatternOrder
{
    Newest,
    LastSeen,
    Count,
}
