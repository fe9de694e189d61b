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

    /// <summary>Its label in metrics, where Npgsql would put the connection string.</summary>
    public string Name => name;

    public NpgsqlDataSource Source => _source.Value;

    public async ValueTask<NpgsqlConnection> OpenAsync(CancellationToken cancellationToken = default)
    {
        try
        {
            return await Source.OpenConnectionAsync(cancellationToken);
        }
        catch (Exception exception) when (IsUnwrapped(exception))
        {
            throw Wrap(exception);
        }
    }

    public NpgsqlConnection Open()
    {
        try
        {
            return Source.OpenConnection();
        }
        catch (Exception exception) when (IsUnwrapped(exception))
        {
            throw Wrap(exception);
        }
    }

    public async ValueTask<BorrowedConnection> BorrowAsync() => new(await OpenAsync(), owned: true);

    public BorrowedConnection Borrow() => new(Open(), owned: true);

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

    // Npgsql lets a failed or slow name lookup through as it is, which would not be classified as a database failure.
    private static bool IsUnwrapped(Exception exception) => exception is SocketException or TimeoutException;

    private static NpgsqlException Wrap(Exception exception) =>
        new($"Failed to connect: {exception.Message}", exception);
}
