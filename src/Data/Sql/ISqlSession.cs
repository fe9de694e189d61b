namespace Tandem.Data;

/// <summary>Somewhere to run a statement: a pool, where it commits by itself, or a unit of work.</summary>
internal interface ISqlSession
{
    /// <summary>Whether statements run inside a transaction that outlives them.</summary>
    bool IsTransactional => false;

    ValueTask<BorrowedConnection> BorrowAsync();

    /// <summary>For Hangfire's storage calls, which are synchronous and run on threads of their own.</summary>
    BorrowedConnection Borrow();
}
