using Npgsql;

namespace Tandem.Data;

/// <summary>A connection on loan. Disposing it returns a pooled one and leaves a unit of work's open.</summary>
internal readonly struct BorrowedConnection(NpgsqlConnection connection, bool disposesConnection) : IDisposable
{
    public NpgsqlConnection Connection { get; } = connection;

    public void Dispose()
    {
        if (disposesConnection)
        {
            Connection.Dispose();
        }
    }
}
