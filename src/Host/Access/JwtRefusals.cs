using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace Tandem.Host;

/// <summary>Says why a JWT was refused, and tells a bad token from an issuer that cannot be reached.</summary>
internal sealed class JwtRefusals(AuthSettings settings, IOptionsMonitor<JwtBearerOptions> options, TimeProvider time)
{
    // However many tokens fail, the issuer is asked no more often than this.
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private Task<OpenIdConnectConfiguration>? _probe;
    private long _probedAt;

    /// <summary>Null if the token is not even a JWT.</summary>
    public async Task<TandemException?> ExplainAsync(Exception failure, string token)
    {
        var cause = (failure as AggregateException)?.InnerExceptions[0] ?? failure;
        if (
            cause is SecurityTokenSignatureKeyNotFoundException or SecurityTokenInvalidIssuerException
            && await FindOutageAsync(cause, token) is { } outage
        )
        {
            return outage;
        }

        var reason = cause switch
        {
            SecurityTokenExpiredException => "has expired",
            SecurityTokenNotYetValidException => "is not valid yet. Check the clocks",
            SecurityTokenNoExpirationException => "has no exp claim",
            SecurityTokenInvalidAudienceException => $"is for another audience than '{settings.Jwt!.Audience}'",
            SecurityTokenInvalidIssuerException =>
                $"is from another issuer than '{settings.Jwt!.Issuer ?? settings.Jwt.Authority}'",
            SecurityTokenInvalidSignatureException => "has a signature that no key of the issuer's verifies",
            _ => null,
        };
        return reason is null ? null : new TandemException(ErrorCodes.CredentialsInvalid, $"The JWT {reason}.");
    }

    // The validator only logs that it could not fetch the issuer's keys, and then fails as if the token were forged.
    private async Task<TandemException?> FindOutageAsync(Exception cause, string token)
    {
        if (settings.Jwt?.Authority is not { } authority)
        {
            return null;
        }

        OpenIdConnectConfiguration published;
        try
        {
            published = await ProbeAsync();
        }
        catch (Exception exception)
        {
            var message = $"The JWT cannot be checked, because the keys of {authority} cannot be fetched.";
            return new TandemException(ErrorCodes.IssuerUnavailable, message, exception)
            {
                IsMessagePublic = true,
            }.WithRetryDelay(ProbeInterval);
        }

        // The issuer is back, or has a new key, and the validator has yet to fetch it.
        var keyId = new JsonWebToken(token).Kid;
        if (
            cause is SecurityTokenSignatureKeyNotFoundException
            && keyId != ""
            && published.SigningKeys.Any(key => key.KeyId == keyId)
        )
        {
            var message = $"The JWT cannot be checked yet, because its key is still being fetched from {authority}.";
            return new TandemException(ErrorCodes.IssuerUnavailable, message)
            {
                IsMessagePublic = true,
            }.WithoutReporting();
        }

        return null;
    }

    private Task<OpenIdConnectConfiguration> ProbeAsync()
    {
        lock (_gate)
        {
            if (_probe is null || (_probe.IsCompleted && time.GetElapsedTime(_probedAt) > ProbeInterval))
            {
                var jwt = options.Get(AuthSchemes.JwtScheme);
                var retriever = new HttpDocumentRetriever(jwt.Backchannel) { RequireHttps = jwt.RequireHttpsMetadata };
                _probe = OpenIdConnectConfigurationRetriever.GetAsync(
                    jwt.MetadataAddress,
                    retriever,
                    CancellationToken.None
                );
                _probedAt = time.GetTimestamp();
            }

            return _probe;
        }
    }
}
