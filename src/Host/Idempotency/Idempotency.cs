using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.DataProtection;
using Npgsql;

namespace Tandem.Host;

/// <summary>
/// Makes a write with an <c>Idempotency-Key</c> happen once. A failed request keeps nothing, its key included.
/// </summary>
internal sealed class Idempotency(KeyRing keys)
{
    public const string Header = "Idempotency-Key";

    private const int MaxKeyLength = 255;

    private static readonly TimeSpan DefaultLifetime = TimeSpan.FromHours(24);

    // This node's requests that have a key, by caller and key. Each task ends with its request's transaction.
    private readonly ConcurrentDictionary<string, Task> _running = new();

    /// <summary>
    /// Locks the request's key, and finds the reply to replay if it is a repeat. Null when it has no key.
    /// </summary>
    public async ValueTask<Attempt?> BeginAsync(HttpContext context, Caller caller, UnitOfWork work)
    {
        if (ReadKey(context) is not { } key)
        {
            return null;
        }

        var keyOfCaller = $"{caller.Id}\n{key}";
        var keyHash = SHA256.HashData(Encoding.UTF8.GetBytes(keyOfCaller));
        var requestHash = await HashRequestAsync(context);

        // A reply may hold a new API key, so it is encrypted. That takes the idempotency key, of which only a hash is
        // stored, so the database alone is not enough to decrypt it.
        var protector = keys.CreateProtector("Tandem.Idempotency.v1", key);

        work.HandOverToIdempotentRequest();
        await WaitForOriginalAsync(keyOfCaller, work);
        var record = new NewIdempotencyRecord(keyHash, requestHash, DefaultLifetime);
        var earlier = await IdempotencyStore.BeginAsync(work, record);
        if (earlier is null)
        {
            return new Attempt(record, protector, Replay: null);
        }

        if (!earlier.RequestHash.SequenceEqual(requestHash))
        {
            throw new TandemException(
                ErrorCodes.IdempotencyMismatch,
                "This Idempotency-Key has been used for a request with another method, route or body."
            );
        }

        var storedReply = JsonSerializer.Deserialize<StoredReply>(protector.Unprotect(earlier.Reply));
        return new Attempt(record, protector, storedReply);
    }

    /// <summary>Whether a request of this method takes a key on a route with this metadata.</summary>
    public static bool AppliesTo(string method, IEnumerable<object> metadata)
    {
        if (metadata.OfType<RouteAccess>().LastOrDefault()?.IsThirdPartyProtocol == true)
        {
            return false;
        }

        // An upload's PATCH is a stream, which cannot be held and hashed. Its offset makes a repeat safe.
        var isOtherWrite = HttpMethods.IsPut(method) || HttpMethods.IsPatch(method) || HttpMethods.IsDelete(method);
        return HttpMethods.IsPost(method) || (isOtherWrite && !metadata.OfType<ExemptFromLoadShedding>().Any());
    }

    // The database's lock is what keeps requests apart. This only spares a repeat on the same node a connection, and
    // keeps it from overtaking the original.
    private async ValueTask WaitForOriginalAsync(string keyOfCaller, UnitOfWork work)
    {
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var original = _running.GetOrAdd(keyOfCaller, ended.Task);
        if (original == ended.Task)
        {
            work.OnTransactionEnded += () =>
            {
                _running.TryRemove(keyOfCaller, out _);
                ended.SetResult();
            };
            return;
        }

        await original.WaitAsync(IdempotencyStore.MaxWait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!original.IsCompleted)
        {
            throw IdempotencyStore.StillRunning();
        }
    }

    private static string? ReadKey(HttpContext context)
    {
        var request = context.Request;
        if (!AppliesTo(request.Method, context.GetEndpoint()?.Metadata ?? EndpointMetadataCollection.Empty))
        {
            return null;
        }

        if (!request.Headers.TryGetValue(Header, out var header))
        {
            return null;
        }

        // A key is the same with and without quotes around it.
        var key = header.ToString().Trim();
        if (key.Length >= 2 && key.StartsWith('"') && key.EndsWith('"'))
        {
            key = key[1..^1];
        }

        if (key.Length is 0 or > MaxKeyLength)
        {
            throw FieldErrors.Single(Header, $"Must have 1 to {MaxKeyLength} characters.");
        }

        return key;
    }

    private static async ValueTask<byte[]> HashRequestAsync(HttpContext context)
    {
        // A POST's hash has no method in it, as in the records that release 0.1.0 has stored.
        var request = context.Request;
        var method = HttpMethods.IsPost(request.Method) ? "" : request.Method;
        var target = Encoding.UTF8.GetBytes($"{method}{request.Path}{request.QueryString}\n");
        var body = await RequestBody.ReadBytesAsync(context);
        return SHA256.HashData([.. target, .. body]);
    }

    /// <summary>One request with a key. It has a <see cref="Replay"/> if an earlier one has been answered.</summary>
    internal sealed record Attempt(NewIdempotencyRecord Record, IDataProtector Protector, StoredReply? Replay)
    {
        /// <summary>How long the reply is kept.</summary>
        public TimeSpan Lifetime { get; set; } = DefaultLifetime;

        /// <summary>Stores the reply with the request's commit.</summary>
        public Task RecordAsync(UnitOfWork work, HttpResponse response, ReadOnlyMemory<byte> body) =>
            IdempotencyStore.CompleteAsync(work, Record with { Reply = Encrypt(response, body), Lifetime = Lifetime });

        /// <summary>
        /// Replaces the committed reply by the <see cref="LateReply"/>. If that fails, a repeat gets the committed one,
        /// which says less but is still correct.
        /// </summary>
        public async Task AmendAsync(UnitOfWork work, HttpResponse response, ReadOnlyMemory<byte> body)
        {
            try
            {
                IdempotencyStore.Amend(work, Record with { Reply = Encrypt(response, body) });
                await work.CommitAsOwnerAsync();
            }
            catch (Exception exception) when (exception is NpgsqlException or TandemException)
            {
                await work.RollbackAsync();
            }
        }

        private byte[] Encrypt(HttpResponse response, ReadOnlyMemory<byte> body)
        {
            var headers = response.Headers;
            var reply = new StoredReply(
                response.StatusCode,
                response.ContentType,
                headers.Location,
                headers.ETag,
                body
            );
            return Protector.Protect(JsonSerializer.SerializeToUtf8Bytes(reply));
        }
    }
}
