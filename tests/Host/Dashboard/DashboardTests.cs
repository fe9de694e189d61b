using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Tandem.Tests;

public sealed class DashboardTests
{
    [Fact]
    public async Task An_operator_signs_in_reads_a_jobs_attempts_and_requeues_it()
    {
        await using var node = await Node.StartAsync();
        await using var target = await TargetServer.StartAsync(number => number <= 2 ? 500 : 200);
        var args = new
        {
            url = target.Url,
            headers = new { Authorization = "Bearer dashboard-credential" },
            body = "<img src=x onerror=alert(1)>",
        };
        var id = await node.EnqueueAsync(
            new
            {
                kind = "http",
                args,
                queue = "Mail.EU",
                retry = new { maxAttempts = 2, delay = "10ms" },
            }
        );
        await node.WaitForJobAsync("failed", id);
        var operatorKey = await node.PostAsync("/api/keys", new { name = "operator", permissions = new[] { "admin" } });

        await using var browser = await Browser.StartAsync();
        var page = await browser.OpenAsync($"{node.Url}/hangfire/jobs/details/{id}");
        await Browser.SignInAsync(page, "wrong");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("not an admin key");
        await Browser.CaptureAsync(page, "sign-in");
        await Browser.SignInAsync(page, operatorKey["key"] + " ");

        await Expect(page.Locator("h1")).ToContainTextAsync($"http {{\"url\":\"{target.Url}");
        await Expect(page.Locator(".state-card-title", new() { HasText = "Processing" })).ToHaveCountAsync(2);
        await Expect(page.Locator("body")).ToContainTextAsync("answered 500");
        await Expect(page.Locator("img[src=x]")).ToHaveCountAsync(0);
        Assert.DoesNotContain("dashboard-credential", await page.ContentAsync());
        await Browser.CaptureAsync(page, "job");

        // The cookie alone, as another site's form would send it, changes nothing.
        var cookie = (await page.Context.CookiesAsync()).Single(cookie => cookie.Name == "tandem.session");
        Assert.Equal((true, SameSiteAttribute.Strict), (cookie.HttpOnly, cookie.SameSite));
        (
            await node.WithToken(null)
                .PostAsync($"/hangfire/jobs/actions/requeue/{id}", null, $"Cookie: tandem.session={cookie.Value}")
        ).AssertProblem(403, "SEC001");

        await page.GetByRole(AriaRole.Button, new() { Name = "Requeue" }).ClickAsync();
        Assert.Equal("Mail.EU", (await node.WaitForJobAsync("succeeded", id))["queue"]);

        await node.DeleteAsync($"/api/keys/{operatorKey.Id}");
        Assert.Equal(
            401,
            (await node.WithToken(null).GetAsync("/hangfire", $"Cookie: tandem.session={cookie.Value}")).Status
        );
    }

    [Fact]
    public async Task Sign_in_leads_only_to_this_site_and_sign_out_ends_the_session()
    {
        await using var node = await Node.StartAsync();
        (
            await node.WithToken(null)
                .PostAsync(
                    "/_tandem/sign-in",
                    $"key={ApiClient.AdminKey}",
                    "Content-Type: application/x-www-form-urlencoded"
                )
        ).AssertProblem(403, "SEC001");

        await using var browser = await Browser.StartAsync();
        var page = await browser.OpenAsync($"{node.Url}/_tandem/sign-in?returnUrl=//elsewhere.invalid/");
        await Browser.SignInAsync(page);
        await Expect(page).ToHaveURLAsync($"{node.Url}/console");

        await page.GetByRole(AriaRole.Link, new() { Name = "Sign out" }).ClickAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Sign out" }).ClickAsync();
        await Expect(page.GetByLabel("Admin key")).ToBeVisibleAsync();
        Assert.Equal(401, (await page.GotoAsync($"{node.Url}/hangfire"))!.Status);
    }

    [Fact]
    public async Task The_API_reference_loads_nothing_from_elsewhere()
    {
        await using var node = await Node.StartAsync();
        await using var browser = await Browser.StartAsync();
        var page = await browser.OpenAsync("about:blank");
        var requested = new System.Collections.Concurrent.ConcurrentBag<string>();
        page.Request += (_, request) => requested.Add(request.Url);
        await page.GotoAsync($"{node.Url}/docs");
        await Expect(page.GetByText("One commit").First).ToBeVisibleAsync();
        await Browser.CaptureAsync(page, "docs");
        Assert.All(requested.Where(url => url.StartsWith("http", StringComparison.Ordinal)), url =>
            Assert.StartsWith(node.Url, url)
        );
    }
}
