using System.Globalization;
using CsCheck;

namespace Tandem.Tests;

public sealed class CronDialectTests(SharedNode shared) : IClassFixture<SharedNode>
{
    // It is a Tuesday.
    private const string From = "2030-01-01T00:00:00Z";

    private readonly Node _node = shared.Node;

    [Theory]
    [InlineData("aws", "0 12 * * ? *", "01-01 12:00, 01-02 12:00")]
    [InlineData("aws", "0 18 ? * 2-6/2 *", "01-02 18:00, 01-04 18:00, 01-07 18:00")]
    [InlineData("aws", "0 9 ? * 3#2 *", "01-08 09:00, 02-12 09:00")]
    [InlineData("aws", "0 9 ? * L *", "01-05 09:00, 01-12 09:00")]
    [InlineData(null, "cron(0/20 8 5W * ? *)", "01-04 08:00, 01-04 08:20")]
    [InlineData("posix", "0 0 13 * 5", "01-04 00:00, 01-11 00:00, 01-13 00:00")]
    [InlineData("posix", "0 0 */2 * 5", "01-11 00:00, 01-25 00:00")]
    [InlineData("quartz", "0 15 10 ? * 6L", "01-25 10:15, 02-22 10:15")]
    [InlineData("quartz", "0 15 10 L-2 * ?", "01-29 10:15, 02-26 10:15")]
    [InlineData("quartz", "0 0 1 ? * FRI-MON", "01-04 01:00, 01-05 01:00, 01-06 01:00, 01-07 01:00, 01-11 01:00")]
    [InlineData("quartz", "0 /30 1 ? * 1", "01-06 01:00, 01-06 01:30")]
    [InlineData("hangfire", "0 15 10 ? * 6L", "01-26 10:15")]
    [InlineData(null, "CRON_TZ=Asia/Tokyo 30 9 * * *", "01-01 00:30, 01-02 00:30")]
    [InlineData(null, "0 0 12 ? * MON-FRI", "01-01 12:00")]
    [InlineData(null, "0 0 9 * * 1-5", "01-01 09:00")]
    [InlineData(null, "30 2 * * 1-5", "01-01 02:30")]
    public async Task Each_dialect_ticks_as_its_own_scheduler_does_without_a_warning(
        string? dialect,
        string cron,
        string expected
    )
    {
        var schedule = await DefineAsync(cron, dialect);

        var ticks = schedule.Json["next"]!
            .AsArray()
            .Select(tick => ((DateTimeOffset)tick!).ToString("MM-dd HH:mm", CultureInfo.InvariantCulture));
        Assert.StartsWith(expected, string.Join(", ", ticks));
        Assert.Empty(schedule.Json["warnings"]!.AsArray());
    }

    [Theory]
    [InlineData("0 12 * * ? *", "aws", "2030-01-01T00:12:00")]
    [InlineData("0 0 13 * 5", "posix", "2030-09-13T00:00:00")]
    [InlineData("0 15 10 ? * 6L", "quartz", "2030-01-26T10:15:00")]
    public async Task Without_a_dialect_an_expression_keeps_its_meaning_and_the_reply_names_the_other_reading(
        string cron,
        string other,
        string next
    )
    {
        var schedule = await DefineAsync(cron, dialect: null);

        Assert.StartsWith(next, schedule["next.0"]);
        Assert.Contains($"In the dialect {other} ", (string?)Assert.Single(schedule.Json["warnings"]!.AsArray()));
    }

    [Theory]
    [InlineData(null, "0 15 10 ? * 6L 2031", "valid with the dialect quartz")]
    [InlineData("quartz", "0 0 12 13 * 6", "exactly one")]
    [InlineData("quartz", "0 0 12 ? * 0", "1 (Sunday)")]
    [InlineData("aws", "0 12 * * ?", "6 fields")]
    [InlineData("aws", "0 12 * * ? 2200", "1970 to 2199")]
    [InlineData("posix", "0 0 L * *", "no ?, L, W or #")]
    [InlineData(null, "CRON_TZ=Mars/Olympus 0 0 * * *", "CRON_TZ")]
    [InlineData(null, "@every 1ms", "100")]
    [InlineData("hangfire", "cron(0 12 * * ? *)", "Only the dialect aws")]
    public async Task What_a_dialect_does_not_allow_is_refused(string? dialect, string cron, string naming)
    {
        var reply = await _node.PutAsync(
            "/api/schedules/refused",
            new
            {
                cron,
                dialect,
                job = new { kind = "noop" },
            }
        );
        Assert.Contains(naming, reply.AssertStatus(400)["errors.cron.0"]);
    }

    [Fact]
    public async Task A_reply_that_is_sent_back_has_not_chosen_a_dialect()
    {
        var read = (await DefineAsync("0 2 * * *", dialect: null)).Json;
        var path = $"/api/schedules/{read["id"]}";
        read["cron"] = "0 12 * * ? *";

        Assert.Contains("aws", (await _node.PutAsync(path, read.ToJsonString()))["warnings.0"]);
    }

    [Fact]
    public async Task Years_limit_the_ticks_and_an_interval_can_stand_in_cron()
    {
        var years = await DefineAsync("0 0 0 1 1 ? 2032,2040-2044/4", "quartz");
        Assert.Equal([2032, 2040, 2044], years.Json["next"]!.AsArray().Select(tick => ((DateTimeOffset)tick!).Year));
        Assert.Contains("no more ticks", (await DefineAsync("0 12 * * ? 2020", "aws"))["warnings.0"]);

        foreach (var cron in new[] { "@every 1h30m", "rate(90 minutes)" })
        {
            var next = (await DefineAsync(cron, dialect: null)).Json["next"]!;
            Assert.Equal(TimeSpan.FromMinutes(90), (DateTimeOffset)next[1]! - (DateTimeOffset)next[0]!);
        }
    }

    [Fact]
    public void A_posix_day_matches_either_field_and_a_quartz_weekday_is_one_more()
    {
        Gen.Select(Gen.Int[1, 28], Gen.Int[0, 6], Gen.Int[0, 3000])
            .ForAll(drawn =>
            {
                var (day, weekday, offset) = drawn;
                var start = DateTime.UnixEpoch.AddYears(55).AddDays(offset);
                var days = Enumerable.Range(1, 40).Select(count => start.AddDays(count)).ToList();

                var posix = new CronRule(["0", "0", $"{day}", "*", $"{weekday}"], CronDialect.Posix);
                Assert.Equal(
                    days.First(date => date.Day == day || (int)date.DayOfWeek == weekday),
                    posix.After(start, TimeZoneInfo.Utc)
                );
                var quartz = new CronRule(["0", "0", "0", "?", "*", $"{weekday + 1}"], CronDialect.Quartz);
                Assert.Equal(days.First(date => (int)date.DayOfWeek == weekday), quartz.After(start, TimeZoneInfo.Utc));
            });
    }

    private async Task<ApiResponse> DefineAsync(string cron, string? dialect)
    {
        var path = $"/api/schedules/{Guid.NewGuid():N}";
        (
            await _node.PutAsync(
                path,
                new
                {
                    cron,
                    dialect,
                    paused = true,
                    job = new { kind = "noop" },
                }
            )
        ).AssertStatus(201);
        return await _node.GetAsync($"{path}?from={From}");
    }
}
