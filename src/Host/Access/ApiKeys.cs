using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;

namespace Tandem.Host;

/// <summary>Issues API keys and looks them up. A key is random enough that a plain hash protects it.</summary>
internal sealed class ApiKeys
{
    private const string Prefix = "tdm_";
    private const string Alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

    // How long a revoked key can still work on a node that missed the wake-up.
    private static readonly TimeSpan CacheLifetime = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<string, KnownKey> _cache = new();
    private readonly Database _database;
    private readonly AuthSettings _settings;
    private readonly TimeProvider _time;
    private readonly KnownKey? _configured;

    public ApiKeys(Database database, Wakeups wakeups, AuthSettings settings, DataFolder folder, TimeProvider time)
    {
        _database = database;
        _settings = settings;
        _time = time;
        AdminKeyFile = Path.Combine(folder.Path, "admin.key");
        _configured = settings.AdminKey is { } key ? Know(HashOf(key), "key:admin", [Permissions.Admin], null) : null;
        wakeups.Subscribe(WakeupTopics.ApiKeys, _cache.Clear);
    }

    public string AdminKeyFile { get; }

    /// <param name="session">Where to store the key.</param>
    /// <param name="request">What the key is called and may do.</param>
    /// <param name="known">The permissions that exist.</param>
    public static async Task<IssuedKey> IssueAsync(ISqlSession session, NewKey request, IEnumerable<string> known)
    {
        var errors = new FieldErrors();
        errors.Add("name", Names.Problem(request.Name));
        errors.Add("permissions", request.Permissions.Count is 0 or > 100 ? "Must hold 1 to 100 permissions." : null);
        foreach (var grant in request.Permissions)
        {
            Permissions.Check(grant, known, errors.Under("permissions"));
        }

        errors.ThrowIfAny();
        var key = Generate();
        var row = await ApiKeyStore.CreateAsync(
            session,
            request.Name,
            Convert.FromHexString(HashOf(key)),
            request.Permissions.SelectArray(Permissions.Normalize),
            request.ExpiresAt?.UtcDateTime
        ) ?? throw FieldErrors.Single("expiresAt", "Must be in the future.");
        return new(Numbers.Text(row.Id), key, row.Name, row.Permissions, row.ExpiresAt);
    }

    public ValueTask<KnownKey?> FindAsync(string key) =>
        HashOf(key) is var hash && (hash == _configured?.Hash || key.StartsWith(Prefix, StringComparison.Ordinal))
            ? FindByHashAsync(hash)
            : default;

    public async ValueTask<KnownKey?> FindByHashAsync(string hash)
    {
        if (hash == _configured?.Hash)
        {
            return _configured;
        }

        if (
            _cache.TryGetValue(hash, out var cached)
            && _time.GetElapsedTime(cached.ReadAt) < CacheLifetime
            && !(cached.ExpiresAt <= _time.GetUtcNow().UtcDateTime)
        )
        {
            return cached;
        }

        if (await ApiKeyStore.FindUsableAsync(_database, Convert.FromHexString(hash)) is { } row)
        {
            return _cache[hash] = Know(hash, $"key:{row.Id}", row.Permissions, row.ExpiresAt);
        }

        _cache.TryRemove(hash, out _);
        return null;
    }

    /// <summary>Those of the keys that have been revoked or have expired.</summary>
    public async Task<HashSet<string>> FindUnusableAsync(HashSet<string> hashes)
    {
        HashSet<string> stored = [.. hashes.Where(hash => hash != _configured?.Hash)];
        stored.ExceptWith(
            stored.Count == 0
                ? []
                : (
                    await ApiKeyStore.UsableAmongAsync(_database.Reserved, [.. stored.Select(Convert.FromHexString)])
                ).Select(hash => Convert.ToHexString(hash))
        );
        return stored;
    }

    /// <summary>Generates an admin key if there is none. The file comes first, so a crash cannot leave a key that nobody has.</summary>
    public async Task EnsureAdminKeyAsync()
    {
        if (_configured is null && !await ApiKeyStore.HasUsableAdminAsync(_database))
        {
            var key = Generate();
            try
            {
                PrivateFiles.CreateDirectory(Path.GetDirectoryName(AdminKeyFile)!);
                PrivateFiles.Write(AdminKeyFile, key + "\n");
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                throw new TandemException(
                    ErrorCodes.InvalidSettings,
                    $"Cannot write {AdminKeyFile}. Set Tandem:Auth:AdminKey, or a writable Tandem:DataDirectory.",
                    exception
                );
            }

            await ApiKeyStore.CreateAsync(
                _database,
                "admin",
                Convert.FromHexString(HashOf(key)),
                [Permissions.Admin],
                null
            );
        }
    }

    private static string Generate() => Prefix + RandomNumberGenerator.GetString(Alphabet, 40);

    private static string HashOf(string key) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    private KnownKey Know(string hash, string id, string[] grants, DateTime? expiresAt) =>
        new(
            hash,
            new(id, Credential.Bearer, [.. grants, .. _settings.Anonymous]) { KeyHash = hash },
            new(id, Credential.Ambient, [.. grants, .. _settings.Anonymous]) { KeyHash = hash },
            expiresAt,
            _time.GetTimestamp()
        );
}
