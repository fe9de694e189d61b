using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.DataProtection;

namespace Tandem.Host;

/// <summary>
/// A browser's <c>EventSource</c> cannot send a token, so it sends a ticket in its URL. A ticket opens streams for a minute.
/// After that it serves only the reconnects of a stream that was open a short while ago.
/// </summary>
internal sealed class StreamTickets(Database database, KeyRing keyRing, ApiKeys keys, TimeProvider time)
{
    public const string Prefix = "tdt_";
    public const string Parameter = "ticket";

    public static readonly TimeSpan ReconnectWindow = TimeSpan.FromMinutes(5);

    private const int RandomCharacters = 48;

    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(1);

    // For credentials that never expire.
    private static readonly TimeSpan MaxAge = TimeSpan.FromHours(24);

    public async Task<(string Ticket, DateTimeOffset ExpiresAt)> IssueAsync(Caller caller, UnitOfWork work)
    {
        var latestEnd = time.GetUtcNow() + MaxAge;
        var endsAt = caller.ExpiresAt < latestEnd ? caller.ExpiresAt.Value : latestEnd;
        var user = caller.User is null
            ? null
            : TicketSerializer.Default.Serialize(new AuthenticationTicket(caller.User, AuthSchemes.JwtScheme));
        var stored = new StoredCaller(caller.Id, caller.Subject, [.. caller.Grants], caller.KeyHash, endsAt, user);

        var ticket = Prefix + RandomNumberGenerator.GetHexString(RandomCharacters, lowercase: true);
        var sealedCaller = ProtectorOf(ticket).Protect(JsonSerializer.SerializeToUtf8Bytes(stored));
        var opensUntil = await StreamTicketStore.CreateAsync(work, HashOf(ticket), sealedCaller, Lifetime);
        return (ticket, opensUntil < endsAt ? opensUntil : endsAt);
    }

    /// <summary>The caller who asked for the request's ticket. Throws unless the ticket and their credentials still hold.</summary>
    public async Task<Caller> RedeemAsync(HttpContext context)
    {
        var ticket = context.Features.Get<TicketHidingContextFactory.Ticket>()?.Value
            ?? context.Request.Query[Parameter].ToString();
        var hash = HashOf(ticket);
        var isReconnect = context.Request.Headers.ContainsKey("Last-Event-ID");
        var sealedCaller = await StreamTicketStore.UseAsync(database, hash, isReconnect, ReconnectWindow)
            ?? throw Invalid();

        var stored = JsonSerializer.Deserialize<StoredCaller>(ProtectorOf(ticket).Unprotect(sealedCaller))!;
        var key = stored.KeyHash is null ? null : await keys.FindByHashAsync(stored.KeyHash);
        if (stored.EndsAt <= time.GetUtcNow() || (stored.KeyHash is not null && key is null))
        {
            throw Invalid();
        }

        return new Caller(stored.Id, Credential.Bearer, stored.Grants)
        {
            Subject = stored.Subject,
            KeyHash = stored.KeyHash,
            RateLimit = key?.BearerCaller.RateLimit,
            ExpiresAt = stored.EndsAt,
            User = ReadUser(stored.User),
            TicketHash = hash,
        };
    }

    private static ClaimsPrincipal? ReadUser(byte[]? user) =>
        user is null ? null : TicketSerializer.Default.Deserialize(user)?.Principal;

    private static string HashOf(string ticket) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(ticket)));

    private static TandemException Invalid() =>
        new(
            ErrorCodes.CredentialsInvalid,
            "The stream ticket is unknown or has expired. POST /api/stream/tickets gives a new one."
        );

    // The claims may be personal, and the ticket itself is needed to read them.
    private IDataProtector ProtectorOf(string ticket) => keyRing.CreateProtector("Tandem.StreamTicket.v1", ticket);

    // Its JSON is a stored format.
    private sealed record StoredCaller(
        string Id,
        string Subject,
        string[] Grants,
        string? KeyHash,
        DateTimeOffset EndsAt,
        byte[]? User
    );
}
