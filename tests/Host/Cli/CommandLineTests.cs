using System.Net;
using System.Net.Sockets;
using System.Text;
using Npgsql;

namespace Tandem.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(2, "migrat", "migrat")]
    [InlineData(2, "--name", "keys", "create")]
    [InlineData(
        1,
        "Tandem:Jobs:Wrokers is not valid. This name is unknown. Did you mean 'workers'?",
        "--Tandem:Jobs:Wrokers=3"
    )]
    [InlineData(
        1,
        "Tandem:Jobs:Lease ('30') is not valid. A duration needs a unit",
        "serve",
        "--Tandem:Jobs:Lease",
        "30"
    )]
    [InlineData(1, "Tandem:Roles", "--Tandem:Roles=web")]
    [InlineData(1, "Leave out the scheme", "--Tandem:Outbound:Allow=http://localhost:9000")]
    public async Task Mistakes_get_a_short_message_and_start_no_database(
        int exitCode,
        string message,
        params string[] arguments
    )
    {
        var result = await RunAsync(arguments);
        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(message, result.Errors);
        Assert.DoesNotContain("   at ", result.Errors + result.Output);
        Assert.False(Directory.Exists(_folder[".data"]));
    }

    [Fact]
    public async Task Help_names_the_command_as_it_is_typed()
    {
        Assert.Contains("tandem migrate [command]", (await RunAsync("migrate", "--help")).Output);
        Assert.Contains("TestApp [command]", (await AppProcess.RunAsync("TestApp", _folder.Path, "--help")).Output);
    }

    [Fact]
    public async Task The_settings_file_is_read_however_it_was_saved()
    {
        await File.WriteAllTextAsync(
            _folder["appsettings.json"],
            "{ // mine\r\n \"tandem\": { \"limits\": { \"nesting\": 1, } } }",
            Encoding.Unicode
        );
        Assert.Contains("Must be between 4 and 256", (await RunAsync()).Errors);

        await File.WriteAllTextAsync(_folder["appsettings.json"], "{ \"Tandem\": ");
        var broken = await RunAsync();
        Assert.Equal(1, broken.ExitCode);
        Assert.Contains("appsettings.json", broken.Errors);
        Assert.DoesNotContain("   at ", broken.Errors);
    }

    [Fact]
    public async Task A_database_that_cannot_be_used_gets_a_remedy_and_no_secret()
    {
        await using var database = await TestCluster.CreateDatabaseAsync();
        var server = new NpgsqlConnectionStringBuilder(database.ConnectionString);
        using var closed = new Socket(SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        foreach (
            var (url, cause) in new[]
            {
                (
                    $"postgres://tandem:hunter2@127.0.0.1:{((IPEndPoint)closed.LocalEndPoint!).Port}/shop",
                    "Check that PostgreSQL is running"
                ),
                (
                    $"postgres://tandem:hunter2@127.0.0.1:{server.Port}/{server.Database}",
                    "refused the password of the user 'tandem'"
                ),
                ($"postgres://tandem:{server.Password}@127.0.0.1:{server.Port}/missing", "does not exist"),
            }
        )
        {
            var (exitCode, output, errors) = await RunAsync($"--ConnectionStrings:Postgres={url}");
            Assert.Equal((1, ""), (exitCode, output));
            Assert.Contains(cause, errors);
            Assert.Equal(2, errors.Split('\n').Length);
            Assert.DoesNotContain("hunter2", errors);
            Assert.DoesNotContain(server.Password!, errors);
        }
    }

    [Fact]
    public async Task The_sample_takes_the_same_settings_and_commands()
    {
        await using var database = await TestCluster.CreateDatabaseAsync(migrated: false);
        var server = new NpgsqlConnectionStringBuilder(database.ConnectionString);
        var url =
            $"--ConnectionStrings:Postgres=postgres://tandem:{server.Password}@127.0.0.1:{server.Port}/{server.Database}";
        Assert.Equal(0, (await AppProcess.RunAsync("Showcase", _folder.Path, "migrate", "up", url)).ExitCode);
        var created = await AppProcess.RunAsync(
            "Showcase",
            _folder.Path,
            "keys",
            "create",
            "--name",
            "clerk",
            "--permission",
            "orders:write,jobs:read",
            url
        );

        await using var showcase = new AppProcess("Showcase", _folder.Path, url, "--Tandem:Migrations:OnStart=verify");
        var clerk = await showcase.WaitUntilReadyAsync(created.Output);
        var placed = (await clerk.PostAsync("/orders", new { sku = "tea", quantity = 2 })).AssertStatus(202);
        Assert.StartsWith(
            "P-",
            (await clerk.WaitForJobAsync("succeeded", placed.Header("Location")!.Split('/')[^1]))["result.parcel"]
        );
        (await clerk.PostAsync("/orders", new { sku = "tea", quantity = 200 })).AssertProblem(
            400,
            "VAL001",
            "quantity"
        );

        var second = await AppProcess.RunAsync("Showcase", _folder.Path, url, "--urls", clerk.Url);
        Assert.Equal(1, second.ExitCode);
        Assert.Contains("ASPNETCORE_URLS", second.Errors);

        Assert.Contains(
            "clerk",
            (await AppProcess.RunAsync("Showcase", _folder.Path, "keys", "list", "--json", url)).Output
        );
        Assert.Equal(0, (await AppProcess.RunAsync("Showcase", _folder.Path, "keys", "revoke", "1", url)).ExitCode);
        await Eventually(() => clerk.GetAsync("/api/jobs"), reply => reply.Status == 401);
    }

    private Task<(int ExitCode, string Output, string Errors)> RunAsync(params string[] arguments) =>
        AppProcess.RunAsync(AppProcess.Server, _folder.Path, arguments);
}
