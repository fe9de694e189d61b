using System.Net;
using CsCheck;
using Npgsql;

namespace Tandem.Tests;

public sealed class ErrorHandlerTests : IDisposable
{
    private readonly OfflineServices _services = new();

    public static TheoryData<string, Func<Exception>> Foreign =>
        new()
        {
            { "DB003", () => new PostgresException("timeout", "ERROR", "ERROR", "23505") },
            { "DB004", () => new PostgresException("", "ERROR", "ERROR", "40001") },
            { "DB001", () => new PostgresException("", "FATAL", "FATAL", "57P01") },
            {
                "DB002",
                () =>
                    new InvalidOperationException(
                        "wrapped",
                        new PostgresException("deadlock detected", "ERROR", "ERROR", "42601")
                    )
            },
            { "DB001", () => new NpgsqlException("", new TimeoutException()) },
            { "SYS003", () => new TaskCanceledException("", new TimeoutException()) },
            {
                "HTTP008",
                () => new AggregateException(new HttpRequestException(null, null, HttpStatusCode.TooManyRequests))
            },
            { "FILE001", () => new FileNotFoundException() },
            { "SYS001", () => new InvalidOperationException("connection refused: not found, timeout, unauthorized") },
        };

    public void Dispose() => _services.Dispose();

    [Theory]
    [MemberData(nameof(Foreign), DisableDiscoveryEnumeration = true)]
    public void A_foreign_exception_gets_its_code_from_its_type_or_SQLSTATE(string code, Func<Exception> failure) =>
        Assert.Equal(code, Handle(failure()).Report.Code);

    [Fact]
    public void A_secret_is_masked_at_any_depth_and_in_any_case() =>
        Gen.Select(
                Gen.OneOfConst(
                    "password",
                    "refresh_token",
                    "api-key",
                    "clientSecret",
                    "private key",
                    "authorization",
                    "cookie"
                ),
                Gen.Int,
                Gen.Bool.Array[0, 8]
            )
            .ForAll(
                parts =>
                {
                    var name = string.Concat(
                        parts.Item1.Select((c, i) => (parts.Item2 >> i) % 2 == 0 ? char.ToUpperInvariant(c) : c)
                    );
                    var value = parts.Item3.Aggregate(
                        (JsonNode)new JsonObject { [name] = new JsonArray("hunter2"), ["plain"] = "kept" },
                        (inner, isArray) => isArray ? new JsonArray(inner) : new JsonObject { ["in"] = inner }
                    );
                    Assert.DoesNotContain("hunter2", Redactor.RedactJson(value.ToJsonString()));
                    var stored = TandemJson.Write(
                        Handle(new TandemException(ErrorCodes.Unexpected).WithData("value", value)).Report
                    );
                    Assert.DoesNotContain("hunter2", stored);
                    Assert.Contains("kept", stored);
                },
                200
            );

    [Fact]
    public void The_log_gets_the_codes_severity_one_line_and_no_secret()
    {
        Handle(new InvalidOperationException("first\nWarning: forged", new IOException("Host=db;Password=hunter2")));
        Handle(new TandemException(ErrorCodes.Timeout));
        Handle(new TandemException(ErrorCodes.DatabaseUnavailable));
        Assert.Equal(["Error", "Warning", "Critical"], _services.Log.Select(line => line.Split(':')[0]));
        Assert.Contains("first Warning: forged (error ", _services.Log.First());
        Assert.DoesNotContain("hunter2", string.Concat(_services.Log));
    }

    [Fact]
    public void The_same_error_is_logged_ten_times_a_minute_and_counted_every_time()
    {
        for (var order = 0; order < 25; order++)
        {
            Handle(new InvalidOperationException($"Order {order} failed."));
        }

        Handle(new InvalidOperationException("Another thing failed."));
        Assert.Equal((11, 26), (_services.Log.Count, _services.TakeReports().Count));

        _services.Clock.Advance(TimeSpan.FromMinutes(1));
        Handle(new InvalidOperationException("Order 99 failed."));
        Assert.Contains("15 like it not logged", _services.Log.Last());
    }

    [Fact]
    public void An_exception_can_opt_out_of_the_inbox_or_of_all_reporting()
    {
        Handle(new TandemException(ErrorCodes.Unexpected, "logged").WithoutAggregation());
        Handle(new TandemException(ErrorCodes.Unexpected, "silent").WithoutReporting());
        Assert.Contains("logged", Assert.Single(_services.Log));
        Assert.Empty(_services.TakeReports());
    }

    [Fact]
    public void The_handler_never_throws()
    {
        var cycle = new List<object>();
        cycle.Add(cycle);
        var report = Handle(
            new TandemException(ErrorCodes.Unexpected, "nul\0 half\ud800" + new string('x', 2_000_000), new Hostile())
                .WithData("cycle", cycle)
                .WithMetadata("hostile", new Hostile())
                .WithData("fine", 1)
        ).Report;
        Assert.StartsWith("nul\uFFFD half\uFFFDx", report.Message);
        Assert.InRange(TandemJson.Write(report).Length, 1, 100_000);
        Assert.Equal(1, (int)report.Context["data"]!["fine"]!);
        Assert.Contains("unreadable", Handle(new Hostile()).Report.Message);
    }

    private Failure Handle(Exception exception) => _services.Get<ErrorHandler>().Handle(exception, new("test", "job"));

    private sealed class Hostile : Exception
    {
        public override string Message => throw new NotSupportedException();

        public override string ToString() => throw new NotSupportedException();
    }
}
