using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace Tandem.Tests;

/// <summary>A REST client. A body that is a string is sent as it is; any other object is serialized.</summary>
internal class Api(string url, string? token)
{
    public const string AdminKey = "the-admin-key-of-the-tests";

    public const string CertificateSubject = "CN=tandem-tests";

    private static readonly HttpClient Http = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            MaxResponseDrainSize = 0,
            SslOptions =
            {
                RemoteCertificateValidationCallback = (_, certificate, _, _) =>
                    certificate?.Subject == CertificateSubject,
            },
        }
    )
    {
        Timeout = Patience,
    };

    public string Url => url;

    public Api As(string? otherToken) => new(url, otherToken);

    public async Task<Api> WithKeyAsync(params string[] permissions) =>
        As((await PostAsync("/api/keys", new { name = "test", permissions })).Is(201)["key"]);

    public Task<Answer> GetAsync(string path, params string[] headers) => SendAsync("GET", path, null, headers);

    public Task<Answer> PostAsync(string path, object? body = null, params string[] headers) =>
        SendAsync("POST", path, body, headers);

    public Task<Answer> PutAsync(string path, object? body, params string[] headers) =>
        SendAsync("PUT", path, body, headers);

    public Task<Answer> DeleteAsync(string path, params string[] headers) => SendAsync("DELETE", path, null, headers);

    public async Task<string> EnqueueAsync(object job) => (await PostAsync("/api/jobs", job)).Is(202).Id;

    public Task<Answer> JobAsync(string id) => GetAsync($"/api/jobs/{id}");

    public Task<Answer> JobInAsync(string state, string id) =>
        Eventually(() => JobAsync(id), job => job["state"] == state, $"job {id} to be {state}");

    public Task<Answer> PatternsAsync(Func<JsonArray, bool> condition) =>
        Eventually(() => GetAsync("/api/errors/patterns"), page => page.Status == 200 && condition(page.Items));

    public async Task<Answer> SendAsync(string method, string path, object? body, params string[] headers)
    {
        var response = await OpenAsync(method, path, body, headers);
        return new((int)response.StatusCode, await response.Content.ReadAsStringAsync().WaitAsync(Patience), response);
    }

    /// <summary>If no whole reply comes, the status is 0 and the text is the cause.</summary>
    public async Task<Answer> TrySendAsync(string method, string path, object? body, params string[] headers)
    {
        try
        {
            return await SendAsync(method, path, body, headers);
        }
        catch (Exception exception)
            when (exception is HttpRequestException or IOException or OperationCanceledException or TimeoutException)
        {
            return new(0, exception.GetBaseException().Message, new());
        }
    }

    /// <summary>Returns as soon as the reply's headers have come.</summary>
    public async Task<HttpResponseMessage> OpenAsync(string method, string path, object? body, params string[] headers)
    {
        using var request = new HttpRequestMessage(new(method), url + path);
        request.Headers.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);
        if (body is not null)
        {
            request.Content = new ByteArrayContent(
                body as byte[]
                    ?? Encoding.UTF8.GetBytes(
                        body as string ?? JsonSerializer.Serialize(body, JsonSerializerOptions.Web)
                    )
            );
            request.Content.Headers.ContentType = new("application/json");
        }

        foreach (var header in headers.Select(header => header.Split(": ", 2)))
        {
            HttpHeaders target = header[0].StartsWith("Content-", StringComparison.Ordinal)
                ? request.Content!.Headers
                : request.Headers;
            target.Remove(header[0]);
            target.TryAddWithoutValidation(header[0], header[1]);
        }

        return await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }
}
