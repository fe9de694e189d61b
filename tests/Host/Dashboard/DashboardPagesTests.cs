using Hangfire;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Tandem.Tests;

public sealed class DashboardPagesTests
{
    [Fact]
    public async Task Every_page_shows_typed_and_plain_jobs_in_every_state()
    {
        await using var node = await Node.StartAsync();
        await using var target = await TargetServer.StartAsync();
        await node.PostAsync("/api/queues/mail/pause");
        var queued = await node.EnqueueAllAsync(
            Enumerable
                .Range(0, 7)
                .Select(i => new
                {
                    kind = "noop",
                    queue = "mail",
                    concurrencyKey = i < 4 ? "one" : null,
                })
        );
        var waiting = await node.EnqueueAsync(new { kind = "noop", after = new[] { queued[0] } });
        await node.EnqueueAsync(Probes.Calling(target.HoldUrl));
        await node.WaitForJobAsync(
            "scheduled",
            await node.EnqueueAsync(
                new
                {
                    kind = "probe",
                    args = new { failures = 1 },
                    retry = new { delay = "1h" },
                }
            )
        );
        await node.WaitForJobAsync(
            "failed",
            await node.EnqueueAsync(
                new
                {
                    kind = "probe",
                    args = new { failures = 1 },
                    retry = new { maxAttempts = 1 },
                }
            )
        );
        var succeeded = await node.WaitForJobAsync("succeeded", await node.EnqueueAsync(new { kind = "probe" }));
        await node.PutAsync(
            "/api/schedules/<b>nightly",
            new
            {
                cron = "30 2 * * *",
                timeZone = "Europe/Berlin",
                job = new { kind = "noop" },
            }
        );
        await node.PutAsync(
            "/api/schedules/digest",
            new
            {
                every = "15m",
                paused = true,
                job = new { kind = "probe", queue = "reports" },
            }
        );
        await node.PostAsync("/api/schedules/digest/run");
        node.Services.GetRequiredService<IRecurringJobManager>()
            .AddOrUpdate("yearly", () => Plain.Add(1, 2), Cron.Yearly());
        await node.PutAsync("/api/polls/<i>rates", new { http = new { url = target.Url }, interval = "1s" });
        await node.PutAsync(
            "/api/polls/weather",
            new { http = new { url = target.Url, select = "today" }, interval = "2s" }
        );
        await Eventually(() => target.Held.Count == 1);

        await using var browser = await Browser.StartAsync();
        var page = await browser.OpenAsync($"{node.Url}/hangfire");
        await Browser.SignInAsync(page);
        await Expect(page.Locator("h1")).ToHaveTextAsync("Overview");
        foreach (
            var (path, text) in new[]
            {
                ("jobs/enqueued/fetched/default", "probe {\"call\""),
                ("jobs/enqueued/mail", "Total items: 7"),
                ("jobs/scheduled", "probe"),
                ("jobs/processing", "probe"),
                ("jobs/succeeded", "probe"),
                ("jobs/failed", "The probe failed"),
                ("jobs/awaiting", $"#{waiting}"),
                ("retries", "Retry attempt 1 of 3"),
                ("recurring", "Plain.Add"),
                ("servers", "8"),
                ($"jobs/details/{waiting}", "Awaiting"),
                ($"jobs/details/{succeeded.Id}", "\"attempt\""),
                ("jobs/enqueued", "mail"),
                ("schedules", "<b>nightly"),
                ("polls", "<i>rates"),
            }
        )
        {
            Assert.Equal(200, (await page.GotoAsync($"{node.Url}/hangfire/{path}"))!.Status);
            await Expect(page.Locator("#wrap > .container")).ToContainTextAsync(text, new() { IgnoreCase = true });
            await Browser.CaptureAsync(page, path.Replace('/', '-'));
        }

        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        await page.GotoAsync($"{node.Url}/hangfire/jobs/details/{queued[0]}");
        await page.GetByRole(AriaRole.Button, new() { Name = "Delete" }).ClickAsync();
        await node.WaitForJobAsync("cancelled", waiting);
        Assert.Equal(6, node.Services.GetRequiredService<JobStorage>().GetMonitoringApi().EnqueuedCount("mail"));
    }
}
