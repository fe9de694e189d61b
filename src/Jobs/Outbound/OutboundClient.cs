using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Tandem.Jobs;

/// <summary>The one HTTP client for calls whose target a user chose.</summary>
internal sealed class OutboundClient : IDisposable
{
    private const int MaxRedirects = 5;

    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan MaxConnectionLifetime = TimeSpan.FromMinutes(2);

    private readonly OutboundSettings _settings;
    private readonly AddressRules _rules;
    private readonly Boundaries _boundaries;
    private readonly TimeProvider _time;
    private readonly HttpMessageInvoker _http;

    public OutboundClient(OutboundSettings settings, Boundaries boundaries, TimeProvider time)
    {
        _settings = settings;
        _rules = new AddressRules(settings.Allow);
        _boundaries = boundaries;
        _time = time;
        _http = new HttpMessageInvoker(
            new SocketsHttpHandler
            {
                ConnectCallback = ConnectAsync,
                ConnectTimeout = ConnectTimeout,
                PooledConnectionLifetime = MaxConnectionLifetime,
                AutomaticDecompression = DecompressionMethods.All,
                RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
                AllowAutoRedirect = false,
                UseCookies = false,

                // A proxy would resolve the target itself, past the address rules.
                UseProxy = false,
            }
        );
    }

    /// <summary>Follows redirects, and returns a 2xx reply or the 304 to a conditional request. Others throw.</summary>
    public async Task<OutboundResponse> SendAsync(OutboundRequest request, CancellationToken cancellationToken)
    {
        for (var redirects = 0; ; redirects++)
        {
            var response = await SendThroughCircuitAsync(request, cancellationToken);
            if (!response.IsRedirect)
            {
                return response;
            }

            if (redirects == MaxRedirects)
            {
                throw request.Failure(ErrorCodes.TargetReplyUnusable, $"redirects more than {MaxRedirects} times.");
            }

            request = FollowRedirect(request, response);
        }
    }

    public void Dispose() => _http.Dispose();

    private static bool IsTargetDown(Exception failure)
    {
        if (failure is not TandemException coded)
        {
            return false;
        }

        return coded.Code == ErrorCodes.TargetUnreachable
            || coded.Code == ErrorCodes.Timeout
            || coded.Values.GetValueOrDefault("status") is 502 or 503 or 504;
    }

    private static OutboundRequest FollowRedirect(OutboundRequest request, OutboundResponse response)
    {
        if (!Uri.TryCreate(request.Url, response.Headers.Location, out var target))
        {
            throw request.Failure(ErrorCodes.TargetReplyUnusable, "redirects to something that is not a URL.");
        }

        var dropsTls = request.Url.Scheme == "https" && target.Scheme == "http";
        if (!OutboundRequest.IsHttp(target) || dropsTls)
        {
            throw request.Failure(
                ErrorCodes.TargetReplyUnusable,
                $"redirects from {request.Url.Scheme} to {target.Scheme}."
            );
        }

        // After these three, clients go on with a GET. So the target does not expect the request there, and most often
        // it is a sign-in page, whose 200 would count as a delivery.
        var dropsRequest = response.Status is 301 or 302 or 303 && request.Method is not ("GET" or "HEAD");
        if (!(request.FollowsRedirects ?? !dropsRequest))
        {
            throw request.Failure(
                ErrorCodes.TargetReplyUnusable,
                $"was redirected with {response.Status} to {(request with { Url = target }).SafeUrl}, and not delivered. "
                    + "Correct the URL, or set followRedirects."
            );
        }

        var isSameOrigin = HaveSameOrigin(request.Url, target);
        var headers = request
            .Headers.Where(header => isSameOrigin || MayGoToOtherOrigin(header.Key))
            .ToDictionary(StringComparer.OrdinalIgnoreCase);
        var redirected = request with { Url = target, Headers = headers };

        // Browsers also turn a POST into a GET on 301 and 302, but a webhook would then lose its payload.
        if (response.Status == (int)HttpStatusCode.SeeOther)
        {
            return redirected with { Method = "GET", Body = null };
        }

        return redirected;
    }

    private static bool HaveSameOrigin(Uri first, Uri second)
    {
        var order = Uri.Compare(
            first,
            second,
            UriComponents.SchemeAndServer,
            UriFormat.UriEscaped,
            StringComparison.OrdinalIgnoreCase
        );
        return order == 0;
    }

    private static bool MayGoToOtherOrigin(string headerName) =>
        !SecretNames.IsSecret(headerName)
        && !headerName.Contains("signature", StringComparison.OrdinalIgnoreCase)
        && !headerName.Contains("hmac", StringComparison.OrdinalIgnoreCase)
        && !headerName.Equals("Host", StringComparison.OrdinalIgnoreCase);

    private static HttpRequestMessage ToMessage(OutboundRequest request)
    {
        var message = new HttpRequestMessage(new HttpMethod(request.Method), request.Url);
        if (request.Body is not null)
        {
            message.Content = new ByteArrayContent(request.Body);
        }

        foreach (var (name, value) in request.Headers)
        {
            // .NET takes a header such as Content-Type only on the content.
            if (!message.Headers.TryAddWithoutValidation(name, value))
            {
                message.Content?.Headers.TryAddWithoutValidation(name, value);
            }
        }

        if (!message.Headers.NonValidated.Contains("User-Agent"))
        {
            message.Headers.TryAddWithoutValidation("User-Agent", "Tandem");
        }

        return message;
    }

    // HttpClient's own span would show the whole path, which can be a secret.
    private static Activity? StartSpan(OutboundRequest request)
    {
        if (Activity.Current is null)
        {
            return null;
        }

        return Tracing.Source.StartActivity(request.Method, ActivityKind.Client)?.SetTag("url.full", request.SafeUrl);
    }

    // Each target has its own circuit, so that a dead one ties up no workers.
    private async Task<OutboundResponse> SendThroughCircuitAsync(
        OutboundRequest request,
        CancellationToken cancellationToken
    )
    {
        // The span keeps this status if the call throws.
        using var span = StartSpan(request);
        span?.SetStatus(ActivityStatusCode.Error);

        var boundary = _boundaries.ForHost($"{request.Url.Host}:{Numbers.Format(request.Url.Port)}", IsTargetDown);
        var response = await boundary.RunAsync(token => ExchangeAsync(request, token), cancellationToken);

        span?.SetStatus(ActivityStatusCode.Unset).SetTag("http.response.status_code", response.Status);
        return response;
    }

    private async Task<OutboundResponse> ExchangeAsync(OutboundRequest request, CancellationToken cancellationToken)
    {
        var timeout = request.Timeout ?? _settings.Timeout;
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(timeout);
        try
        {
            using var message = ToMessage(request);
            using var reply = await _http.SendAsync(message, deadline.Token);
            await using var stream = await reply.Content.ReadAsStreamAsync(deadline.Token);
            var (body, isTruncated) = await BoundedRead.ReadAsync(stream, _settings.MaxResponseBytes, deadline.Token);

            var response = new OutboundResponse(
                request,
                (int)reply.StatusCode,
                reply.Headers,
                reply.Content.Headers,
                body,
                isTruncated
            );
            response.ThrowIfFailed(_time);
            return response;
        }
        catch (HttpRequestException exception) when (exception.InnerException is TandemException refusal)
        {
            // The handler has wrapped what ConnectAsync threw.
            throw refusal;
        }
        catch (OperationCanceledException exception) when (!cancellationToken.IsCancellationRequested)
        {
            var reason = deadline.IsCancellationRequested
                ? $"did not answer within {Durations.Format(timeout)}."
                : "did not accept a connection in time.";
            throw request.Failure(ErrorCodes.Timeout, reason, exception);
        }
        catch (Exception exception) when (exception is HttpRequestException or IOException or InvalidDataException)
        {
            var reason = $"failed: {exception.GetBaseException().Message}";
            throw request.Failure(ErrorCodes.TargetUnreachable, reason, exception);
        }
    }

    // It connects to the very addresses that it has checked. A second lookup of the name could give other ones.
    private async ValueTask<Stream> ConnectAsync(
        SocketsHttpConnectionContext context,
        CancellationToken cancellationToken
    )
    {
        var host = context.DnsEndPoint.Host;
        var resolved = IPAddress.TryParse(host, out var literal)
            ? [literal]
            : await Dns.GetHostAddressesAsync(host, cancellationToken);
        var allowed = Array.FindAll(resolved, address => _rules.Allows(host, address));
        if (allowed.Length == 0)
        {
            throw new TandemException(
                ErrorCodes.TargetNotAllowed,
                $"'{host}' is a loopback, private or link-local address. To call it, add it to Tandem:Outbound:Allow."
            );
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(allowed, context.DnsEndPoint.Port, cancellationToken);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
