namespace Tandem.Data;

/// <summary>The Data Protection keys that all nodes share.</summary>
internal static class KeyRingStore
{
    public static List<string> ReadAll(ISqlSession session) =>
        session.Query<string>("SELECT xml FROM tandem.key_ring ORDER BY id");

    public static void Add(ISqlSession session, string xml) =>
        session.Execute("INSERT INTO tandem.key_ring (xml) VALUES (@xml)", new { xml });
}
