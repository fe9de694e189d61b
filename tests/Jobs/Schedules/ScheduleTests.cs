using static Tandem.Tests.Probes;

namespace Tandem.Tests;

public sealed class ScheduleTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task A_schedule_shows_its_next_ticks_runs_by_hand_and_seals_its_credentials()
    {
        await using var target = await TargetServer.StartAsync();
        var definition = new
        {
            cron = "30 2 * * *",
            timeZone = "Europe/Berlin",
            paused = true,
            job = new { kind = "http", args = new { url = target.Url, headers = new { Authorization = "hunter2" } } },
        };
        (await _node.PutAsync("/api/schedules/nightly", definition)).AssertStatus(201);
        (await _node.PutAsync("/api/schedules/nightly", definition)).AssertStatus(200);
        var read = await _node.GetAsync("/api/schedules/nightly?from=2027-03-27T12:00:00+01:00");
        Assert.Equal(
            (5, "2027-03-28T01:00:00Z", "skip", "runOnce"),
            (read.Json["next"]!.AsArray().Count, read["next.0"], read["overlap"], read["misfire"])
        );

        await _node.WaitForJobAsync(
            "succeeded",
            (await _node.PostAsync("/api/schedules/nightly/run")).AssertStatus(202).Id
        );
        Assert.Equal("hunter2", target.Requests.Single().Headers["Authorization"]);
        Assert.DoesNotContain("hunter2", read.Text + await _node.Database.DumpAsync());
        (await _node.DeleteAsync("/api/schedules/nightly")).AssertStatus(204);
        (await _node.PostAsync("/api/schedules/nightly/run")).AssertStatus(404);
    }

    [Theory]
    [InlineData(""" "cron": "* * * *" """, "5 fields")]
    [InlineData(""" "cron": "61 * * * *" """, "between 0 and 59")]
    [InlineData(""" "cron": "0 0 30 2 *" """, "no date that exists")]
    [InlineData(""" "cron": "@daily", "every": "1d" """, "either cron or every")]
    [InlineData(""" "cron": "@daily", "timeZone": "Europe/Berlim" """, "'Europe/Berlin'")]
    [InlineData(""" "cron": "@daily", "timeZone": "../../../etc/passwd" """, "not an IANA or Windows")]
    [InlineData(""" "every": "1d", "overlap": "never" """, "skip, queue, allow")]
    public async Task A_bad_schedule_is_refused(string members, string cause) =>
        (await _node.PutAsync("/api/schedules/bad", $$"""{"job": {"kind": "noop"}, {{members}}}""")).AssertProblem(
            400,
            "VAL001",
            cause
        );

    [Fact]
    public async Task Three_nodes_fire_each_tick_once_and_a_pause_is_not_made_up()
    {
        await using var second = await _node.StartPeerAsync();
        await using var third = await _node.StartPeerAsync();
        await _node.PutAsync(
            "/api/schedules/often",
            new
            {
                every = "200ms",
                overlap = "allow",
                misfire = "catchUp",
                job = new { kind = "noop", queue = "often" },
            }
        );
        await Eventually(() => _node.Database.CountAsync("tandem.job WHERE queue = 'often'"), jobs => jobs >= 1);
        const string Progress =
            "SELECT next_run_at, (SELECT count(*) FROM tandem.job WHERE queue = 'often') FROM tandem.schedule WHERE id = 'often'";
        var before = await _node.Database.ScalarAsync<(DateTime Next, long Jobs)>(Progress);
        await Eventually(
            () => _node.Database.CountAsync("tandem.job WHERE queue = 'often'"),
            jobs => jobs >= before.Jobs + 8
        );
        await _node.PostAsync("/api/schedules/often/pause");
        var after = await _node.Database.ScalarAsync<(DateTime Next, long Jobs)>(Progress);
        Assert.Equal((after.Next - before.Next) / TimeSpan.FromMilliseconds(200), after.Jobs - before.Jobs);

        await _node.Database.Sql.ExecuteAsync(
            "UPDATE tandem.schedule SET next_run_at = now() - interval '1 hour' WHERE id = 'often'"
        );
        await _node.PostAsync("/api/schedules/often/resume");
        await _node.SettleAsync();
        await _node.DeleteAsync("/api/schedules/often");
        Assert.InRange(
            await _node.Database.CountAsync("tandem.job WHERE queue = 'often'"),
            after.Jobs,
            after.Jobs + 500
        );
    }

    [Theory]
    [InlineData("skip")]
    [InlineData("queue")]
    [InlineData("allow")]
    public async Task A_tick_during_a_run_follows_the_overlap_policy(string overlap)
    {
        await using var target = await TargetServer.StartAsync();
        await _node.PutAsync(
            $"/api/schedules/{overlap}",
            new
            {
                every = "100ms",
                overlap,
                job = Calling(target.HoldUrl, $""" "queue": "{overlap}" """),
            }
        );
        await Eventually(() => target.Held.Count >= (overlap == "allow" ? 3 : 1));
        if (overlap != "allow")
        {
            var schedule = await Eventually(
                () => _node.GetAsync($"/api/schedules/{overlap}"),
                read => overlap == "skip" ? (int)read.Json["skipped"]! >= 3 : read["lastJobId"] != target.Jobs[0]
            );
            var jobs = await _node.Database.CountAsync($"tandem.job WHERE queue = '{overlap}'");
            await _node.SettleAsync();
            Assert.Equal(
                (1, overlap == "skip"),
                (target.Requests.Count, jobs == 1 && schedule["lastSkippedAt"] is not null)
            );
        }

        await _node.DeleteAsync($"/api/schedules/{overlap}");
    }

    [Theory]
    [InlineData("runOnce", 1, 3)]
    [InlineData("skip", 0, 4)]
    [InlineData("catchUp", 4, 0)]
    public async Task Ticks_that_nobody_was_there_for_follow_the_misfire_policy(string misfire, int jobs, int skipped)
    {
        var id = $"missed-{misfire}";
        await _node.PutAsync(
            $"/api/schedules/{id}",
            new
            {
                every = "1h",
                misfire,
                job = new { kind = "noop", queue = id },
            }
        );
        await _node.Database.Sql.ExecuteAsync(
            "UPDATE tandem.schedule SET next_run_at = now() - interval '210 minutes' WHERE id = @id",
            new { id }
        );
        var schedule = await Eventually(
            () => _node.GetAsync($"/api/schedules/{id}"),
            read => read["lastRunAt"] is not null || read["lastSkippedAt"] is not null
        );
        Assert.Equal(
            (jobs, skipped),
            ((await _node.GetAsync($"/api/jobs?queue={id}")).Items.Count, (int)schedule.Json["skipped"]!)
        );
    }

    [Fact]
    public async Task Declared_schedules_outlast_restarts_keep_a_pause_and_end_with_their_declaration()
    {
        await using var api = await Node.StartAsync("Roles=api");
        var declaring = new NodeOptions
        {
            Database = api.Database,
            Tandem = tandem =>
                tandem.AddSchedule(
                    "nightly-report",
                    new() { Cron = "30 2 * * *", TimeZone = "Europe/Berlin" },
                    new PrivateProbe(3)
                ),
            Settings =
            [
                "Schedules:hourly:Every=1h",
                "Schedules:hourly:Job:Kind=probe",
                "Schedules:hourly:Job:Args:Failures=0",
                "Schedules:hourly:Job:Args:Publish=tick",
            ],
        };
        await using (var first = await Node.StartAsync(declaring))
        {
            (await first.DeleteAsync("/api/schedules/hourly")).AssertProblem(409, "HTTP004", "declared");
            (await first.PostAsync("/api/schedules/nightly-report/pause")).AssertStatus(200);
        }

        const string NextRun = "SELECT next_run_at FROM tandem.schedule WHERE id = 'hourly'";
        var due = await api.Database.ScalarAsync<DateTime>(NextRun);
        await using (var restarted = await Node.StartAsync(declaring))
        {
            Assert.Equal(due, await api.Database.ScalarAsync<DateTime>(NextRun));
            Assert.Equal("true", (await api.GetAsync("/api/schedules/nightly-report"))["paused"]);
            await api.Database.Sql.ExecuteAsync("UPDATE tandem.schedule SET next_run_at = now()");
            await Eventually(() => api.GetAsync("/api/events?name=tick"), events => events.Items.Count == 1);
        }

        await api.PutAsync(
            "/api/schedules/witness",
            new { every = "1h", job = new { kind = "noop", queue = "witness" } }
        );
        await api.Database.Sql.ExecuteAsync("UPDATE tandem.schedule SET next_run_at = now()");
        await using var upgraded = await api.StartPeerAsync();
        await api.WaitForJobCountAsync("witness", "succeeded", 1);
        Assert.Single((await api.GetAsync("/api/jobs?kind=probe")).Items);
    }

    [Fact]
    public async Task A_bad_declaration_stops_the_start() =>
        Assert.Contains(
            "Tandem:Schedules:mine:job:kind is not valid",
            (
                await Assert.ThrowsAsync<TandemException>(() =>
                    _node.StartPeerAsync("Schedules:mine:Every=1h", "Schedules:mine:Job:Kind=nop")
                )
            ).Message
        );

    [Fact]
    public async Task A_schedule_whose_kind_is_gone_is_reported_and_holds_up_no_other()
    {
        foreach (var id in new[] { "gone", "fine" })
        {
            await _node.CommitAsync(
                async (ISchedules schedules) =>
                {
                    await schedules.SaveAsync(
                        id,
                        new()
                        {
                            Every = TimeSpan.FromHours(1),
                            JobOptions = new() { Queue = id },
                        },
                        new PrivateProbe(1)
                    );
                    return id;
                }
            );
        }

        await _node.Database.Sql.ExecuteAsync(
            "UPDATE tandem.schedule SET next_run_at = now(), definition = replace(definition, CASE id WHEN 'gone' THEN 'private-probe' ELSE '-' || id END, 'x') WHERE id IN ('gone', 'fine')"
        );
        await _node.WaitForJobCountAsync("fine", "succeeded", 1);
        await _node.WaitForErrorPatternsAsync(patterns =>
            patterns.Any(pattern => (string?)pattern!["operation"] == "schedule gone")
        );
    }
}
