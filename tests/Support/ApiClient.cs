using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace Tandem.Tests;

/// <summary>
/// A REST client. A body that is a string or bytes is sent as it is, and any other object as JSON.
/// Headers are given as <c>Name: value</c>.
/// </summary>
internal class ApiClient(string url, string? token)
{
    public const string AdminKey = "the-admin-key-of-the-tests";

    /// <summary>The subject of the only TLS certificate that this client trusts.</summary>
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
        Timeout = TestTimeout,
    };

    public string Url => url;

    /// <summary>False for a server of an earlier release, whose replies today's OpenAPI document does not describe.</summary>
    public bool IsOfThisBuild { get; set; } = true;

    /// <summary>A client of the same server with another token, or with none.</summary>
    public ApiClient WithToken(string? otherToken) => new(url, otherToken) { IsOfThisBuild = IsOfThisBuild };

    /// <summary>Creates an API key with these permissions, and returns a client that uses it.</summary>
    public async Task<ApiClient> WithKeyAsync(params string[] permissions)
    {
        var created = await PostAsync("/api/keys", new { name = "test", permissions });
        return WithToken(created.AssertStatus(201)["key"]);
    }

    public Task<ApiResponse> GetAsync(string path, params string[] headers) => SendAsync("GET", path, null, headers);

    public Task<ApiResponse> PostAsync(string path, object? body = null, params string[] headers) =>
        SendAsync("POST", path, body, headers);

    public Task<ApiResponse> PutAsync(string path, object? body, params string[] headers) =>
        SendAsync("PUT", path, body, headers);

    public Task<ApiResponse> DeleteAsync(string path, params string[] headers) =>
        SendAsync("DELETE", path, null, headers);

    public async Task<string> EnqueueAsync(object job) => (await PostAsync("/api/jobs", job)).AssertStatus(202).Id;

    public Task<ApiResponse> GetJobAsync(string id) => GetAsync($"/api/jobs/{id}");

    /// <summary>Waits until the job is in this state.</summary>
    public Task<ApiResponse> WaitForJobAsync(string state, string id) =>
        Eventually(() => GetJobAsync(id), job => job["state"] == state, $"job {id} to be {state}");

    /// <summary>Waits until the error inbox's patterns meet the condition.</summary>
    public Task<ApiResponse> WaitForErrorPatternsAsync(Func<JsonArray, bool> condition) =>
        Eventually(() => GetAsync("/api/errors/patterns"), page => page.Status == 200 && condition(page.Items));

    public async Task<ApiResponse> SendAsync(string method, string path, object? body, params string[] headers)
    {
        var response = await OpenAsync(method, path, body, headers);
        var text = await response.Content.ReadAsStringAsync().WaitAsync(TestTimeout);
        var reply = new ApiResponse((int)response.StatusCode, text, response);
        if (IsOfThisBuild)
        {
            var sentType = response.RequestMessage!.Content?.Headers.NonValidated["Content-Type"].ToString();
            var breach = OpenApiContract.FindBreach(
                method,
                path,
                body is null ? null : Serialize(body),
                sentType,
                reply
            );
            Assert.True(breach is null, $"{method} {path} is not as the OpenAPI document says. {breach}");
        }

        return reply;
    }

    /// <summary>If no whole reply comes, the status is 0 and the text is the cause.</summary>
    public async Task<ApiResponse> TrySendAsync(string method, string path, object? body, params string[] headers)
    {
        try
        {
            return await SendAsync(method, path, body, headers);
        }
        catch (Exception exception)
            when (exception is HttpRequestException or IOException or OperationCanceledException or TimeoutException)
        {
            return new ApiResponse(Status: 0, exception.GetBaseException().Message, new HttpResponseMessage());
        }
    }

    /// <summary>Returns as soon as the reply's headers have come.</summary>
    public async Task<HttpResponseMessage> OpenAsync(string method, string path, object? body, params string[] headers)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), url + path);
        request.Headers.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);
        if (body is not null)
        {
            request.Content = new ByteArrayContent(Serialize(body));
            request.Content.Headers.ContentType = new MediaTypeHeaderValue("application/json");
        }

        foreach (var header in headers)
        {
            SetHeader(request, header);
        }

        return await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    private static byte[] Serialize(object body) =>
        body switch
        {
            byte[] bytes => bytes,
            string text => Encoding.UTF8.GetBytes(text),
            _ => JsonSerializer.SerializeToUtf8Bytes(body, JsonSerializerOptions.Web),
        };

    private static void SetHeader(HttpRequestMessage request, string header)
    {
        var parts = header.Split(": ", 2);
        var name = parts[0];
        var isContentHeader = name.StartsWith("Content-", StringComparison.Ordinal);
        HttpHeaders headers = isContentHeader ? request.Content!.Headers : request.Headers;

        // Tests send malformed values on purpose.
        headers.Remove(name);
        headers.TryAddWithoutValidation(name, parts[1]);
    }
}
