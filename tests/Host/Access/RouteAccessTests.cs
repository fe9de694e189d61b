using Microsoft.AspNetCore.Routing;

namespace Tandem.Tests;

public sealed class RouteAccessTests
{
    private const string Secret = "their-secret";

    private static readonly string[] UploadHeaders = ["Tus-Resumable: 1.0.0", "Upload-Length: 10", "Upload-Offset: 0"];
    private static readonly string[] Grantable = [.. Permissions.BuiltIn.Except([Permissions.Admin])];

    private static readonly List<Row> Table =
    [
        .. from line in File.ReadLines(Repository.PathOf("tests/Host/Access/route-access.txt"))
        where line is [not '#', ..]
        let cells = (line + "||").Split('|', StringSplitOptions.TrimEntries)
        let route = cells[0].Split(' ')
        let sample = cells[3].Split(' ', 2)
        from method in route[0].Replace("GET", "GET,HEAD", StringComparison.Ordinal).Split(',')
        select new Row(
            method,
            route[1],
            cells[1],
            (int?)Numbers.ParseId(cells[2]) ?? 200,
            sample[0] == "" ? route[1] : sample[0],
            sample.ElementAtOrDefault(1)
        ),
    ];

    [Fact]
    public async Task Every_route_refuses_no_credentials_the_wrong_permission_and_another_users_ids()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Settings =
                [
                    $"Auth:Jwt:SigningKey={AccessTests.SigningKey}",
                    "Auth:Jwt:Issuer=idp",
                    "Auth:Jwt:Audience=shop",
                ],
                Tandem = tandem => tandem.AddType(typeof(Vault)),
            }
        );
        var routes = (
            from route in node.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            from method in route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["ANY"]
            select $"{method} /{route.RoutePattern.RawText!.Trim('/')}"
        ).ToHashSet();
        routes.SymmetricExceptWith(Table.Select(row => $"{row.Method} {row.Pattern}"));
        Assert.True(
            routes.Count == 0,
            $"In the app or in route-access.txt, but not in both: {string.Join(", ", routes)}"
        );

        var ids = await FurnishAsync(node);
        var other = node.AsUser("bob", string.Join(' ', Grantable.Select(permission => $"{permission}:mine*")));
        List<string> wrong = [];
        foreach (var row in Table)
        {
            await ExpectAsync(row, "another user", other, status => status == row.Other);
            await ExpectAsync(row, "no credentials", node.WithToken(null), status =>
                status == (row.Needs == "open" ? row.Other : 401)
            );
            if (row.Needs != "open")
            {
                await ExpectAsync(row, "an unknown key", node.WithToken("tdm_wrong"), status => status == 401);
            }

            if (row.Needs is not ("open" or "any"))
            {
                var allOthers = Grantable.Except([
                    row.Needs,
                    row.Needs == Permissions.ErrorsIngest ? Permissions.ErrorsWrite : "",
                ]);
                await ExpectAsync(row, "the wrong permission", await node.WithKeyAsync([.. allOthers]), status =>
                    status == 403
                );
            }
        }

        Assert.Equal(
            (Secret, Secret),
            (
                (await node.GetAsync("/api/state/theirs"))["text"],
                (await node.AsUser("ann").ReadAsync("vault:main"))["state.text"]
            )
        );
        foreach (var row in Table.Where(row => row.Needs is not ("open" or "any")))
        {
            await ExpectAsync(
                row,
                "the right permission",
                await node.WithKeyAsync(row.Needs),
                status => status is not (401 or 403 or >= 500),
                maySee: true
            );
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));

        async Task ExpectAsync(Row row, string who, ApiClient caller, Func<int, bool> isRight, bool maySee = false)
        {
            string? Fill(string? text) =>
                ids.Aggregate(text, (filled, id) =>
                    filled?.Replace($"{{{id.Key}}}", id.Value, StringComparison.Ordinal)
                );
            using var reply = await caller.OpenAsync(
                row.Method == "ANY" ? "GET" : row.Method,
                Fill(row.Path)!,
                row.Method is "GET" or "HEAD" or "DELETE" ? null : Fill(row.Body),
                UploadHeaders
            );
            var text =
                reply.Content.Headers.ContentType?.MediaType == "text/event-stream"
                    ? ""
                    : await reply.Content.ReadAsStringAsync();
            var leaks =
                !maySee
                && (
                    text.Contains(Secret, StringComparison.Ordinal)
                    || (
                        reply.IsSuccessStatusCode
                        && row.Needs.Contains(':')
                        && row.Path != "/metrics"
                        && text.Contains("theirs", StringComparison.Ordinal)
                    )
                );
            wrong.AddRange(
                isRight((int)reply.StatusCode) && !leaks
                    ? []
                    :
                    [
                        $"{row.Method} {row.Path} with {who}: {(int)reply.StatusCode} {StorableText.Truncate(text, 300)}",
                    ]
            );
        }
    }

    private static async Task<Dictionary<string, string>> FurnishAsync(Node node)
    {
        var job = new
        {
            kind = "probe",
            queue = "theirs",
            args = new { failWith = Secret },
        };
        await node.PostAsync("/api/queues/theirs/pause");
        (await node.PutAsync("/api/state/theirs", new { text = Secret })).AssertStatus(201);
        (await node.PostAsync("/api/events", new { name = "theirs", data = Secret })).AssertStatus(201);
        (await node.PutAsync("/api/schedules/theirs", new { every = "1h", job })).AssertStatus(201);
        (
            await node.PutAsync(
                "/api/polls/theirs",
                new { http = new { url = $"{node.Url}/health/live?{Secret}" }, interval = "1h" }
            )
        ).AssertStatus(201);
        (await node.AsUser("ann").SendAsync("PATCH", "/api/components/vault:main", new { text = Secret })).AssertStatus(
            200
        );
        var batch = (await node.PostAsync("/api/jobs/bulk", new { jobs = new[] { job } })).AssertStatus(202);
        var error = (
            await node.PostAsync(
                "/api/errors",
                new
                {
                    type = "E",
                    message = Secret,
                    service = "theirs",
                }
            )
        ).AssertStatus(202);
        await Eventually(() => node.GetAsync("/poll/theirs"), value => value.Status == 200);
        return new()
        {
            ["job"] = batch["ids.0"]!,
            ["batch"] = batch["batchId"]!,
            ["event"] = error["ids.0"]!,
            ["pattern"] = $"{(await node.CountedAsync("theirs", 1))[0]!["id"]}",
            ["upload"] = (await node.AsUser("ann").PostAsync("/api/components/vault:main/uploads", null, UploadHeaders))
                .AssertStatus(201)
                .Header("Location")!,
        };
    }

    internal sealed record VaultState([Bindable] string Text = "");

    [Component("vault"), Uploads]
    internal sealed class Vault : Component<VaultState>
    {
        [Mount(OpenToRest = true)]
        public VaultState Open() => Initial;

        [Action]
        public string Peek() => State.Text;
    }

    private sealed record Row(string Method, string Pattern, string Needs, int Other, string Path, string? Body);
}
