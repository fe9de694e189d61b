using System.Data;
using Dapper;

namespace Tandem.Data;

// These take no cancellation token. Cancelling costs a new connection and leaves a commit in doubt;
// the command timeout bounds each statement instead. Unless told otherwise, Dapper calls a one-word command as a procedure.
internal static class SessionQueries
{
    public static async Task<List<T>> QueryAsync<T>(this ISqlSession session, string sql, object? args = null)
    {
        using var borrowed = await session.BorrowAsync();
        return (await borrowed.Connection.QueryAsync<T>(sql, args, commandType: CommandType.Text)).AsList();
    }

    /// <summary>Runs a query for <see cref="PageRequest.Fetch"/> rows. Large rows end the page early, and the rest is not read.</summary>
    public static async Task<Page<T>> PageAsync<T>(
        this ISqlSession session,
        PageRequest page,
        Func<T, object> key,
        string sql,
        object args
    )
    {
        using var borrowed = await session.BorrowAsync();
        await using var reader = await borrowed.Connection.ExecuteReaderAsync(sql, args, commandType: CommandType.Text);
        var rows = new List<T>();
        var parse = reader.GetRowParser<T>();
        var bytes = 0L;
        while (await reader.ReadAsync())
        {
            if (bytes >= page.MostBytes)
            {
                // Closing would fetch the rest, which can be a gigabyte. Cancelling would end a transaction.
                if (!session.IsTransactional && System.Transactions.Transaction.Current is null)
                {
                    ((IWrappedDataReader)reader).Command.Cancel();
                }

                return new(rows, PageRequest.Encode(key(rows[^1])));
            }

            rows.Add(parse(reader));
            bytes += Enumerable
                .Range(0, reader.FieldCount)
                .Sum(column => reader.IsDBNull(column) ? 0 : reader.GetBytes(column, 0, null, 0, 0));
        }

        return page.Cut(rows, key);
    }

    public static async Task<T?> FirstOrDefaultAsync<T>(this ISqlSession session, string sql, object? args = null)
    {
        using var borrowed = await session.BorrowAsync();
        return await borrowed.Connection.QueryFirstOrDefaultAsync<T>(sql, args, commandType: CommandType.Text);
    }

    public static async Task<int> ExecuteAsync(this ISqlSession session, string sql, object? args = null)
    {
        using var borrowed = await session.BorrowAsync();
        return await borrowed.Connection.ExecuteAsync(sql, args, commandType: CommandType.Text);
    }

    public static List<T> Query<T>(this ISqlSession session, string sql, object? args = null)
    {
        using var borrowed = session.Borrow();
        return borrowed.Connection.Query<T>(sql, args, commandType: CommandType.Text).AsList();
    }

    public static int Execute(this ISqlSession session, string sql, object? args = null)
    {
        using var borrowed = session.Borrow();
        return borrowed.Connection.Execute(sql, args, commandType: CommandType.Text);
    }
}
