using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;

namespace Tandem.Host;

/// <summary>Issues API keys and looks them up. A key is random enough that a plain hash protects it.</summary>
internal sealed class ApiKeys
{
    private const string Prefix = "tdm_";
    private const string Alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
    private const int RandomCharacters = 40;
    private const int MaxPermissions = 100;

    private static readonly TimeSpan MinRatePeriod = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan MaxRatePeriod = TimeSpan.FromDays(31);

    // How long a revoked key can still work on a node that missed the wake-up.
    private static readonly TimeSpan CacheLifetime = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<string, CachedApiKey> _cache = new();
    private readonly Database _database;
    private readonly AuthSettings _settings;
    private readonly TimeProvider _time;
    private readonly CachedApiKey? _configuredAdminKey;

    public ApiKeys(Database database, Wakeups wakeups, AuthSettings settings, DataFolder folder, TimeProvider time)
    {
        _database = database;
        _settings = settings;
        _time = time;
        AdminKeyFile = Path.Combine(folder.Path, "admin.key");
        if (settings.AdminKey is { } key)
        {
            _configuredAdminKey = CreateEntry(HashOf(key), "key:admin", [Permissions.Admin], expiresAt: null);
        }

        wakeups.Subscribe(WakeupTopics.ApiKeys, _cache.Clear);
    }

    public string AdminKeyFile { get; }

    /// <param name="session">Where to store the key.</param>
    /// <param name="request">What the key is called and may do.</param>
    /// <param name="knownPermissions">The permissions that exist.</param>
    public static async Task<IssuedKey> IssueAsync(
        ISqlSession session,
        NewKey request,
        IEnumerable<string> knownPermissions
    )
    {
        Validate(request, knownPermissions);

        var key = Generate();
        var hash = Convert.FromHexString(HashOf(key));
        var grants = request.Permissions.SelectArray(Permissions.Normalize);
        var row = await ApiKeyStore.CreateAsync(
            session,
            request.Name,
            hash,
            grants,
            request.ExpiresAt?.UtcDateTime,
            request.RateLimit?.Limit,
            request.RateLimit?.Per
        );
        if (row is null)
        {
            throw FieldErrors.Single("expiresAt", "Must be in the future.");
        }

        return new IssuedKey(Numbers.Format(row.Id), key, row.Name, row.Permissions, row.ExpiresAt, RateLimitOf(row));
    }

    public static RateLimit? RateLimitOf(ApiKeyRow row) =>
        row is { RateLimit: { } limit, RatePeriod: { } per } ? new RateLimit(limit, per) : null;

    public static async Task RevokeAsync(UnitOfWork work, string id)
    {
        // No key has the id 0, so a malformed id is not found either.
        if (!await ApiKeyStore.RevokeAsync(work, Numbers.ParseId(id) ?? 0))
        {
            throw TandemException.NotFound("API key", id);
        }
    }

    public async Task<Page<KeySummary>> ListAsync(PageRequest page)
    {
        var rows = await ApiKeyStore.ListAsync(_database, page);
        return rows.Select(KeySummary.From);
    }

    /// <summary>Returns null unless the text is a usable key.</summary>
    public ValueTask<CachedApiKey?> FindAsync(string key)
    {
        // Other bearer tokens, such as JWTs, must not cost a query. Only the configured key may lack the prefix.
        var hash = HashOf(key);
        if (hash != _configuredAdminKey?.Hash && !key.StartsWith(Prefix, StringComparison.Ordinal))
        {
            return ValueTask.FromResult<CachedApiKey?>(null);
        }

        return FindByHashAsync(hash);
    }

    public async ValueTask<CachedApiKey?> FindByHashAsync(string hash)
    {
        if (hash == _configuredAdminKey?.Hash)
        {
            return _configuredAdminKey;
        }

        if (_cache.TryGetValue(hash, out var cached) && IsFresh(cached))
        {
            return cached;
        }

        var row = await ApiKeyStore.FindUsableAsync(_database, Convert.FromHexString(hash));
        if (row is null)
        {
            _cache.TryRemove(hash, out _);
            return null;
        }

        var entry = CreateEntry(hash, $"key:{row.Id}", row.Permissions, row.ExpiresAt, RateLimitOf(row));
        _cache[hash] = entry;
        return entry;
    }

    /// <summary>Those of the keys that have been revoked or have expired.</summary>
    public async Task<HashSet<string>> FindUnusableAsync(HashSet<string> hashes)
    {
        var candidates = hashes.Where(hash => hash != _configuredAdminKey?.Hash).ToHashSet();
        if (candidates.Count == 0)
        {
            return candidates;
        }

        var usable = await ApiKeyStore.FilterUsableAsync(
            _database.Reserved,
            [.. candidates.Select(Convert.FromHexString)]
        );
        candidates.ExceptWith(usable.Select(hash => Convert.ToHexString(hash)));
        return candidates;
    }

    /// <summary>Generates an admin key if there is none.</summary>
    public async Task EnsureAdminKeyAsync()
    {
        if (_configuredAdminKey is not null || await ApiKeyStore.HasUsableAdminAsync(_database))
        {
            return;
        }

        // The file comes first, so a crash cannot leave a key that nobody has.
        var key = Generate();
        WriteAdminKeyFile(key);

        var hash = Convert.FromHexString(HashOf(key));
        await ApiKeyStore.CreateAsync(_database, "admin", hash, [Permissions.Admin], expiresAt: null);
    }

    private static void Validate(NewKey request, IEnumerable<string> knownPermissions)
    {
        var errors = new FieldErrors();
        errors.Add("name", Names.FindNameError(request.Name));
        if (request.Permissions.Count is 0 or > MaxPermissions)
        {
            errors.Add("permissions", $"Must hold 1 to {MaxPermissions} permissions.");
        }

        foreach (var grant in request.Permissions)
        {
            Permissions.Check(grant, knownPermissions, errors.Under("permissions"));
        }

        if (request.RateLimit is { } rateLimit)
        {
            errors.Add("rateLimit.limit", Numbers.FindRangeError(rateLimit.Limit, min: 1, max: int.MaxValue));
            errors.Add("rateLimit.per", Durations.FindRangeError(rateLimit.Per, MinRatePeriod, MaxRatePeriod));
        }

        errors.ThrowIfAny();
    }

    private static string Generate() => Prefix + RandomNumberGenerator.GetString(Alphabet, RandomCharacters);

    private static string HashOf(string key) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    private void WriteAdminKeyFile(string key)
    {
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
    }

    private bool IsFresh(CachedApiKey cached)
    {
        if (_time.GetElapsedTime(cached.ReadAt) >= CacheLifetime)
        {
            return false;
        }

        return cached.ExpiresAt is null || cached.ExpiresAt > _time.GetUtcNow().UtcDateTime;
    }

    private CachedApiKey CreateEntry(
        string hash,
        string callerId,
        string[] grants,
        DateTime? expiresAt,
        RateLimit? rateLimit = null
    )
    {
        // Whatever is open to anonymous callers is open to a key too.
        string[] allGrants = [.. SubjectPatterns.ExpandForKey(grants, callerId), .. _settings.Anonymous];
        var bearerCaller = new Caller(callerId, Credential.Bearer, allGrants) { KeyHash = hash, RateLimit = rateLimit };
        var sessionCaller = new Caller(callerId, Credential.Ambient, allGrants)
        {
            KeyHash = hash,
            RateLimit = rateLimit,
        };
        return new CachedApiKey(hash, bearerCaller, sessionCaller, expiresAt, ReadAt: _time.GetTimestamp());
    }
}
