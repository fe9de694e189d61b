using CsCheck;

namespace Tandem.Tests;

public sealed class TimetableTests
{
    [Theory]
    [InlineData("30 2 * * *", "Europe/Berlin", "2027-03-27T00:00:00Z", "03-27 01:30", "03-28 01:00", "03-29 00:30")]
    [InlineData(
        "30 2 * * *",
        "W. Europe Standard Time",
        "2027-10-30T00:00:00Z",
        "10-30 00:30",
        "10-31 00:30",
        "11-01 01:30"
    )]
    [InlineData(
        "30 2 * * *",
        " america/new york ",
        "2027-03-13T00:00:00Z",
        "03-13 07:30",
        "03-14 07:00",
        "03-15 06:30"
    )]
    [InlineData(
        "0 9 * jan,February Monday-fri",
        null,
        "2027-01-01T09:00:00Z",
        "01-04 09:00",
        "01-05 09:00",
        "01-06 09:00"
    )]
    [InlineData(" 0  */20\t0 1 * ? ", "UTC", "2027-01-01T00:00:00Z", "01-01 00:20", "01-01 00:40", "02-01 00:00")]
    [InlineData("@monthly", "Asia/Kolkata", "2027-01-01T00:00:00Z", "01-31 18:30", "02-28 18:30", "03-31 18:30")]
    public void A_cron_expression_ticks_in_its_zone(string cron, string? zone, string from, params string[] expected) =>
        Assert.Equal(
            expected,
            Of(cron, zone)
                .From(Instants.Parse(from).UtcDateTime)
                .Take(3)
                .Select(tick => tick.ToString("MM-dd HH:mm", System.Globalization.CultureInfo.InvariantCulture))
        );

    [Fact]
    public void A_daily_schedule_ticks_once_on_every_local_day() =>
        Gen.Select(
                Gen.Int[0, 22],
                Gen.Int[0, 59],
                Gen.OneOfConst("Europe/Berlin", "America/New_York", "Australia/Lord_Howe", "America/Santiago", "UTC")
            )
            .ForAll(
                parts =>
                {
                    var zone = TimeZoneInfo.FindSystemTimeZoneById(parts.Item3);
                    var days = Of($"{parts.Item2} {parts.Item1} * * *", parts.Item3)
                        .From(new(2027, 1, 1, 0, 0, 0, DateTimeKind.Utc))
                        .Take(366)
                        .Select(tick => TimeZoneInfo.ConvertTimeFromUtc(tick, zone).Date)
                        .ToList();
                    Assert.All(days.Zip(days.Skip(1)), pair => Assert.Equal(pair.First.AddDays(1), pair.Second));
                },
                200
            );

    [Fact]
    public void An_interval_stays_on_its_grid() =>
        Gen.Select(Gen.Int[100, 100_000_000], Gen.Long[-1_000_000_000_000, 1_000_000_000_000])
            .ForAll(parts =>
            {
                var every = TimeSpan.FromMilliseconds(parts.Item1);
                var anchor = new DateTime(2027, 1, 1, 0, 0, 0, DateTimeKind.Utc);
                var instant = anchor.AddTicks(parts.Item2);
                var next = new Timetable(new(new("noop"), Every: every), anchor).After(instant);
                Assert.InRange(next - instant, TimeSpan.FromTicks(1), every);
                Assert.Equal(0, (next - anchor).Ticks % every.Ticks);
            });

    [Fact]
    public void Any_text_is_a_timetable_or_is_explained() =>
        Seeded
            .TextOf("0123*/,-?LW#H@", 3)
            .Array[4, 6]
            .ForAll(
                fields =>
                {
                    var errors = new FieldErrors();
                    var schedule = new ScheduleDefinition(
                        new("noop"),
                        string.Join(' ', fields.Select(field => field == "" ? "*" : field))
                    );
                    Timetable.Check(schedule, errors);
                    Assert.True(
                        errors.HasErrors
                            || new Timetable(schedule, default).After(DateTime.UnixEpoch) > DateTime.UnixEpoch
                    );
                },
                20_000
            );

    [Theory]
    [InlineData(Misfire.Skip, 59, 1, 1)]
    [InlineData(Misfire.Skip, 61, 1, 0)]
    [InlineData(Misfire.Skip, 7300, 3, 0)]
    [InlineData(Misfire.RunOnce, 7300, 3, 1)]
    [InlineData(Misfire.CatchUp, 7300, 3, 3)]
    [InlineData(Misfire.CatchUp, 100_000_000, 1000, 1000)]
    public void Missed_ticks_follow_the_policy(Misfire misfire, int secondsLate, int ticks, int runs) =>
        Assert.Equal(
            (ticks, runs),
            Of("@hourly", null).Settle(DateTime.UnixEpoch, DateTime.UnixEpoch.AddSeconds(secondsLate), misfire)
        );

    private static Timetable Of(string cron, string? zone) => new(new(new("noop"), cron, TimeZone: zone), default);
}
