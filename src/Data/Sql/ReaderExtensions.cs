using Npgsql;

namespace Tandem.Data;

internal static class ReaderExtensions
{
    public static string? GetStringOrNull(this NpgsqlDataReader reader, int column) =>
        reader.IsDBNull(column) ? null : reader.GetString(column);
}
