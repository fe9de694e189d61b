using System.Net.Sockets;
using Npgsql;

namespace Tandem.Data;

/// <summary>A pool that is created on first use, so that building an app or printing help starts no database.</summary>
internal sealed class ConnectionPool(string name, Func<NpgsqlConnectionStringBuilder> settings)
    : ISqlSession,
        IDisposable
{
    private readonly Lazy<NpgsqlDataSource> _source = new(() =>
        new NpgsqlDataSourceBuilder(settings().ConnectionString) { Name = name }.Build()
    );

    /// <summary>The pool's label in metrics. Without one, Npgsql would use the connection string.</summary>
    public string Name => name;

    public NpgsqlDataSource Source => _source.Value;

    public async ValueTask<NpgsqlConnection> OpenAsync(CancellationToken cancellationToken = default)
    {
        try
        {
            return await Source.OpenConnectionAsync(cancellationToken);
        }
        catch (Exception exception) when (IsRawConnectFailure(exception))
        {
            throw AsDatabaseFailure(exception);
        }
    }

    public NpgsqlConnection Open()
    {
        try
        {
            return Source.OpenConnection();
        }
        catch (Exception exception) when (IsRawConnectFailure(exception))
        {
            throw AsDatabaseFailure(exception);
        }
    }

    public async ValueTask<BorrowedConnection> BorrowAsync() => new(await OpenAsync(), disposesConnection: true);

    public BorrowedConnection Borrow() => new(Open(), disposesConnection: true);

    public void Clear()
    {
        if (_source.IsValueCreated)
        {
            Source.Clear();
        }
    }

    public void Dispose()
    {
        if (_source.IsValueCreated)
        {
            Source.Dispose();
        }
    }

    // For a failed or slow DNS lookup Npgsql throws these, not an NpgsqlException, so they would not be classified as
    // database failures.
    private static bool IsRawConnectFailure(Exception exception) => exception is SocketException or TimeoutException;

    private static NpgsqlException AsDatabaseFailure(Exception exception) =>
        new($"Failed to connect: {exception.Message}", exception);
}
