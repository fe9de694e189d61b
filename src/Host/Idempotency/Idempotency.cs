using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.DataProtection;

namespace Tandem.Host;

/// <summary>Makes a POST with an <c>Idempotency-Key</c> happen once. A failed request keeps nothing, its key included.</summary>
internal sealed class Idempotency(IDataProtectionProvider protection)
{
    public const string Header = "Idempotency-Key";

    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(24);

    /// <summary>Null when the request has no key.</summary>
    public async ValueTask<Attempt?> BeginAsync(HttpContext context, Caller caller, UnitOfWork work)
    {
        var request = context.Request;
        if (
            !HttpMethods.IsPost(request.Method)
            || context.GetEndpoint()?.Metadata.GetMetadata<RouteAccess>()?.IsThirdPartyProtocol == true
            || !request.Headers.TryGetValue(Header, out var header)
        )
        {
            return null;
        }

        var key = header.ToString().Trim() is ['"', .. var quoted, '"'] ? quoted : header.ToString().Trim();
        if (key.Length is 0 or > 255)
        {
            throw FieldErrors.Single(Header, "Must have 1 to 255 characters.");
        }

        var scope = SHA256.HashData(Encoding.UTF8.GetBytes($"{caller.Id}\n{key}"));
        var payload = SHA256.HashData([
            .. Encoding.UTF8.GetBytes($"{request.Path}{request.QueryString}\n"),
            .. await RequestBody.ReadBytesAsync(context),
        ]);

        // A reply may hold a new API key. Only a hash of the idempotency key is stored, so the database alone cannot open it.
        var protector = protection.CreateProtector("Tandem.Idempotency.v1", key);
        work.HandOverToIdempotentRequest();
        return await IdempotencyStore.BeginAsync(work, scope, payload, Lifetime) switch
        {
            null => new(scope, payload, protector, null),
            var earlier when earlier.Request.SequenceEqual(payload) => new(
                scope,
                payload,
                protector,
                JsonSerializer.Deserialize<StoredReply>(protector.Unprotect(earlier.Reply))
            ),
            _ => throw new TandemException(
                ErrorCodes.IdempotencyMismatch,
                "This Idempotency-Key has been used for a request with another route or body."
            ),
        };
    }

    internal sealed record Attempt(byte[] Scope, byte[] Request, IDataProtector Protector, StoredReply? Replay)
    {
        /// <summary>How long the reply is kept.</summary>
        public TimeSpan Lifetime { get; set; } = Idempotency.Lifetime;

        /// <summary>Replaces the committed reply by a fuller one. If that fails, a repeat gets the plainer one, which is true as well.</summary>
        public async Task AmendAsync(UnitOfWork work, HttpResponse response, ReadOnlyMemory<byte> body)
        {
            try
            {
                await IdempotencyStore.AmendAsync(work, Scope, Seal(response, body), Lifetime);
                await work.CompleteAsync();
            }
            catch (Npgsql.NpgsqlException)
            {
                await work.RollbackAsync();
            }
        }

        public Task RecordAsync(UnitOfWork work, HttpResponse response, ReadOnlyMemory<byte> body) =>
            IdempotencyStore.CompleteAsync(work, Scope, Request, Seal(response, body), Lifetime);

        private byte[] Seal(HttpResponse response, ReadOnlyMemory<byte> body) =>
            Protector.Protect(
                JsonSerializer.SerializeToUtf8Bytes(
                    new StoredReply(
                        response.StatusCode,
                        response.ContentType,
                        response.Headers.Location,
                        response.Headers.ETag,
                        body
                    )
                )
            );
    }

    internal sealed record StoredReply(
        int Status,
        string? ContentType,
        string? Location,
        string? ETag,
        ReadOnlyMemory<byte> Body
    )
    {
        public async Task WriteToAsync(HttpResponse response)
        {
            response.StatusCode = Status;
            response.ContentType = ContentType;
            response.Headers.Location = Location;
            response.Headers.ETag = ETag;
            response.Headers["Idempotency-Replayed"] = "true";
            if (!Body.IsEmpty)
            {
                response.ContentLength = Body.Length;
                await response.BodyWriter.WriteAsync(Body);
            }
        }
    }
}
