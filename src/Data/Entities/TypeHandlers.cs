using Dapper;
using Npgsql;

namespace Tandem.Data;

/// <summary>The app's Dapper type handlers. Dapper applies them only to parameters that it builds itself.</summary>
internal static class TypeHandlers
{
    public static SqlMapper.ITypeHandler? Find(Type type)
    {
        if (!SqlMapper.HasTypeHandler(type))
        {
            return null;
        }

        // Dapper has no other way to hand out a handler.
#pragma warning disable CS0618
        SqlMapper.LookupDbType(type, type.Name, demand: false, out var handler);
#pragma warning restore CS0618
        return handler;
    }

    public static object? ToDatabase(this SqlMapper.ITypeHandler handler, object value)
    {
        var parameter = new NpgsqlParameter();
        handler.SetValue(parameter, value);
        return parameter.Value is DBNull ? null : parameter.Value;
    }
}
