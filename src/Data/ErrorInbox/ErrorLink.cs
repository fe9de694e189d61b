namespace Tandem.Data;

/// <summary>What related error events have in common. Replies show these words.</summary>
internal enum ErrorLink
{
    Trace,
    Visit,
    User,
}
