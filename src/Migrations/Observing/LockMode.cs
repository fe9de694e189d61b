namespace Tandem.Migrations;

/// <summary>PostgreSQL's table locks, weakest first. From <see cref="Share"/> on, they block writes.</summary>
internal enum LockMode
{
    None,
    AccessShare,
    RowShare,
    RowExclusive,
    ShareUpdateExclusive,
    Share,
    ShareRowExclusive,
    Exclusive,

    /// <summary>It blocks reads too.</summary>
    AccessExclusive,
}
