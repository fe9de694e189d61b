using System.Diagnostics;
using Tandem.Migrations;

namespace Tandem.Tests;

public sealed class MigrateCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("CreateOrderLinesTable", "Create.Table(\"order_lines\")")]
    [InlineData("add_email_and_phone_to_users", "Create.Column(\"phone\").OnTable(\"users\")")]
    [InlineData("IndexUsersByEmail", "(\"users\", [\"email\"])")]
    [InlineData("AddIndexToUsersOnEmail", "(\"users\", [\"email\"])")]
    [InlineData("AddUniqueEmailIndexToUsers", "(\"users\", [\"email\"], unique: true)")]
    [InlineData("ConstraintPositiveTotalOnOrders", "Check(\"orders\", \"positive_total\")")]
    [InlineData("RenameNameToTitleInPosts", "Rename.Column(\"name\").OnTable(\"posts\").To(\"title\")")]
    [InlineData("AddEmailToUserData", "Create.Column(\"email\").OnTable(\"user_data\")")]
    [InlineData("AddPositiveTotalCheckToOrders", "Check(\"orders\", \"positive_total\")")]
    [InlineData("AddForeignKeyToOrders", null)]
    [InlineData("AddPrimaryKeyToOrders", null)]
    [InlineData("AddUniqueConstraintToUsers", null)]
    [InlineData("AddNotNullToEmail", null)]
    [InlineData("AddAuditTriggerToOrders", null)]
    [InlineData("CreateOrderTotalsView", null)]
    [InlineData("CreateUsersAndOrders", null)]
    [InlineData("RenameOldIndexToNew", null)]
    [InlineData("DropUsers", null)]
    [InlineData("AlterUsersAgeType", null)]
    [InlineData("AddressCleanup", null)]
    public void A_name_chooses_its_template(string name, string? code)
    {
        var text = File.ReadAllText(MigrationGenerator.Write(name, _folder.Path, DateTimeOffset.UtcNow));
        Assert.Contains(code ?? ": ForwardOnlyMigration", text);
        Assert.Equal(code is not null, text.Contains("ISafelyReversible", StringComparison.Ordinal));
    }

    [Fact]
    public async Task New_migrations_compile_and_the_server_runs_checks_and_rolls_them_back()
    {
        string[] libraries = ["FluentMigrator", "FluentMigrator.Abstractions", "Tandem.Data", "Tandem.Migrations"];
        File.WriteAllText(
            _folder["my-shop.csproj"],
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><TargetFramework>net10.0</TargetFramework><Nullable>enable</Nullable><TreatWarningsAsErrors>true</TreatWarningsAsErrors></PropertyGroup>
              <ItemGroup>{string.Concat(
                libraries.Select(name =>
                    $"<Reference Include=\"{Path.Combine(AppContext.BaseDirectory, name)}.dll\" />"
                )
            )}</ItemGroup>
            </Project>
            """
        );
        Assert.Equal(0, (await RunAsync("new", "DeleteNothing", "--folder", "Db/2026")).ExitCode);
        foreach (
            var name in new[]
            {
                "CreateUsers",
                "AddEmailToUsers",
                "IndexUsersByEmail",
                "ConstraintEmailOnUsers",
                "RenameUsersToPeople",
            }
        )
        {
            Assert.Contains(
                "namespace my_shop.Db._2026;",
                File.ReadAllText(MigrationGenerator.Write(name, _folder["Db/2026"], DateTimeOffset.UtcNow))
            );
        }

        using var build = Process.Start(
            new ProcessStartInfo("dotnet", ["build", _folder.Path, "-o", _folder["out"], "--disable-build-servers"])
            {
                RedirectStandardOutput = true,
            }
        )!;
        Assert.Contains(" 0 Error(s)", await build.StandardOutput.ReadToEndAsync());
        var check = await RunAsync("check", "--assembly", "out/my-shop.dll");
        Assert.Equal(
            (1, true, false),
            (
                check.ExitCode,
                check.Output.Contains("[RenameTable]", StringComparison.Ordinal),
                Directory.Exists(_folder[".data"])
            )
        );

        await using var database = await TestCluster.CreateDatabaseAsync();
        string[] common =
        [
            "--assembly",
            "out/my-shop.dll",
            $"--ConnectionStrings:Postgres={database.ConnectionString}",
        ];
        Assert.Equal(
            6,
            JsonNode.Parse((await RunAsync(["up", "--json", "--unfinished", "skip", .. common])).Output)!["applied"]!
                .AsArray()
                .Count
        );
        Assert.Equal(0, (await RunAsync(["check", .. common])).ExitCode);
        var refused = await RunAsync(["down", "6", .. common]);
        Assert.Equal(
            (1, true),
            (refused.ExitCode, refused.Errors.Contains("migrate new RevertDeleteNothing", StringComparison.Ordinal))
        );
        Assert.Equal(
            (2, 0),
            ((await RunAsync(["down", "0", .. common])).ExitCode, (await RunAsync(["down", "5", .. common])).ExitCode)
        );
        Assert.EndsWith("5 pending.", (await RunAsync(["status", .. common])).Output);
    }

    private Task<(int ExitCode, string Output, string Errors)> RunAsync(params string[] arguments) =>
        AppProcess.RunAsync(AppProcess.Server, _folder.Path, ["migrate", .. arguments]);
}
