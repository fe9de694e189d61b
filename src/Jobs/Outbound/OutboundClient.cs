using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Tandem.Jobs;

/// <summary>The one HTTP client for calls whose target a user chose.</summary>
internal sealed class OutboundClient : IDisposable
{
    private const int MostRedirects = 5;

    private readonly OutboundSettings _settings;
    private readonly AddressRules _rules;
    private readonly Boundaries _boundaries;
    private readonly TimeProvider _time;
    private readonly HttpMessageInvoker _http;

    public OutboundClient(OutboundSettings settings, Boundaries boundaries, TimeProvider time)
    {
        _settings = settings;
        _rules = new(settings.Allow);
        _boundaries = boundaries;
        _time = time;
        _http = new(
            new SocketsHttpHandler
            {
                ConnectCallback = ConnectAsync,
                ConnectTimeout = TimeSpan.FromSeconds(10),
                PooledConnectionLifetime = TimeSpan.FromMinutes(2),
                AutomaticDecompression = DecompressionMethods.All,
                RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
                AllowAutoRedirect = false,
                UseCookies = false,

                // A proxy would resolve the target itself, past the address rules.
                UseProxy = false,
            }
        );
    }

    /// <summary>Returns a 2xx reply, or the 304 to a conditional request. Each target has its own circuit, so a dead one ties up no workers.</summary>
    public async Task<OutboundResponse> SendAsync(OutboundRequest request, CancellationToken cancellationToken)
    {
        for (var redirects = 0; ; redirects++)
        {
            // HttpClient's own span would show the whole path, which can be a secret.
            using var span = Activity.Current is null
                ? null
                : Tracing
                    .Source.StartActivity(request.Method, ActivityKind.Client)
                    ?.SetTag("url.full", request.SafeUrl);
            span?.SetStatus(ActivityStatusCode.Error);
            var response = await _boundaries
                .ForHost($"{request.Url.Host}:{Numbers.Text(request.Url.Port)}", IsDown)
                .RunAsync(token => ExchangeAsync(request, token), cancellationToken);
            span?.SetStatus(ActivityStatusCode.Unset).SetTag("http.response.status_code", response.Status);
            if (!response.IsRedirect)
            {
                return response;
            }

            request =
                redirects == MostRedirects
                    ? throw request.Failure(
                        ErrorCodes.TargetReplyUnusable,
                        $"redirects more than {MostRedirects} times."
                    )
                : Uri.TryCreate(request.Url, response.Headers.Location, out var target)
                    ? Redirect(request, response.Status, target)
                : throw request.Failure(ErrorCodes.TargetReplyUnusable, "redirects to something that is not a URL.");
        }
    }

    public void Dispose() => _http.Dispose();

    private static bool IsDown(Exception failure) =>
        failure is TandemException own
        && (
            own.Code == ErrorCodes.TargetUnreachable
            || own.Code == ErrorCodes.Timeout
            || own.Values.GetValueOrDefault("status") is 502 or 503 or 504
        );

    // Browsers turn a POST into a GET on 301 and 302. For a webhook that would drop the payload and report success.
    private static OutboundRequest Redirect(OutboundRequest request, int status, Uri target)
    {
        if (!OutboundRequest.IsHttp(target) || (request.Url.Scheme == "https" && target.Scheme == "http"))
        {
            throw request.Failure(
                ErrorCodes.TargetReplyUnusable,
                $"redirects from {request.Url.Scheme} to {target.Scheme}."
            );
        }

        var sameOrigin =
            Uri.Compare(
                request.Url,
                target,
                UriComponents.SchemeAndServer,
                UriFormat.UriEscaped,
                StringComparison.OrdinalIgnoreCase
            ) == 0;
        var headers = request.Headers.Where(header =>
            sameOrigin
            || !(SecretNames.IsSecret(header.Key) || header.Key.Equals("Host", StringComparison.OrdinalIgnoreCase))
        );
        var next = request with { Url = target, Headers = headers.ToDictionary(StringComparer.OrdinalIgnoreCase) };
        return status == 303 ? next with { Method = "GET", Body = null } : next;
    }

    private static HttpRequestMessage ToMessage(OutboundRequest request)
    {
        var message = new HttpRequestMessage(new HttpMethod(request.Method), request.Url);
        message.Content = request.Body is null ? null : new ByteArrayContent(Encoding.UTF8.GetBytes(request.Body));
        foreach (var (name, value) in request.Headers)
        {
            _ =
                message.Headers.TryAddWithoutValidation(name, value)
                || message.Content?.Headers.TryAddWithoutValidation(name, value) == true;
        }

        if (!message.Headers.NonValidated.Contains("User-Agent"))
        {
            message.Headers.TryAddWithoutValidation("User-Agent", "Tandem");
        }

        return message;
    }

    private async Task<OutboundResponse> ExchangeAsync(OutboundRequest request, CancellationToken caller)
    {
        var timeout = request.Timeout ?? _settings.Timeout;
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(caller);
        deadline.CancelAfter(timeout);
        try
        {
            using var message = ToMessage(request);
            using var response = await _http.SendAsync(message, deadline.Token);
            await using var stream = await response.Content.ReadAsStreamAsync(deadline.Token);
            var (body, isCut) = await BoundedRead.ReadAsync(stream, _settings.MaxResponseBytes, deadline.Token);
            return new OutboundResponse(
                request,
                (int)response.StatusCode,
                response.Headers,
                response.Content.Headers,
                body,
                isCut
            ).ThrowIfFailed(_time);
        }
        catch (HttpRequestException exception) when (exception.InnerException is TandemException refusal)
        {
            throw refusal;
        }
        catch (OperationCanceledException exception) when (!caller.IsCancellationRequested)
        {
            throw request.Failure(
                ErrorCodes.Timeout,
                deadline.IsCancellationRequested
                    ? $"did not answer within {Durations.Format(timeout)}."
                    : "did not accept a connection in time.",
                exception
            );
        }
        catch (Exception exception) when (exception is HttpRequestException or IOException or InvalidDataException)
        {
            throw request.Failure(
                ErrorCodes.TargetUnreachable,
                $"failed: {exception.GetBaseException().Message}",
                exception
            );
        }
    }

    // The addresses that are judged are the ones that are dialled, so a name cannot resolve differently in between.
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
