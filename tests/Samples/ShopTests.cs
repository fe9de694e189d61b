using Microsoft.Playwright;

namespace Tandem.Tests;

public sealed class ShopTests(BrowserFixture stage) : BrowserTestBase(stage)
{
    [Fact]
    public async Task A_visitor_reviews_and_orders_in_the_sample_shop()
    {
        await using var database = await TestCluster.CreateDatabaseAsync();
        await using var showcase = AppProcess.StartShowcase(database);
        var page = await Fixture.Browser.OpenAsync((await showcase.WaitUntilReadyAsync()).Url);
        await page.GetByLabel("Name", new() { Exact = true }).FillAsync("Ann");
        await page.GetByLabel("Your review").FillAsync("The green tea is <b>lovely</b> in the morning.");
        await page.SetInputFilesAsync(
            "[name=photo]",
            new FilePayload
            {
                Name = "cup.png",
                MimeType = "image/png",
                Buffer = await page.Locator(".tea .art").ScreenshotAsync(),
            }
        );
        foreach (
            var button in new[]
            {
                "Post review",
                "I had one too",
                "Favourite Green tea",
                "Add Green tea",
                "Add Dark cocoa",
                "Add Filter coffee",
                "Remove Dark cocoa",
            }
        )
        {
            await page.GetByRole(AriaRole.Button, new() { Name = button }).ClickAsync();
        }

        await page.WaitForTextAsync(".cart .total strong", "€15.50");
        await page.WaitForTextAsync(".reviews li p", "The green tea is <b>lovely</b> in the morning.");
        await Browser.CaptureAsync(page, "shop-light-wide");
        await page.GetByRole(AriaRole.Button, new() { Name = "Check out" }).ClickAsync();
        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await page.WaitForTextAsync("dialog p", "The total is €15.50.");
        await Browser.CaptureAsync(page, "shop-dark-wide");
        await page.GetByRole(AriaRole.Button, new() { Name = "Place order" }).ClickAsync();
        await Assertions.Expect(page.Locator(".notice")).ToContainTextAsync("has shipped");
        await page.WaitForTextAsync("header [data-poll]", "1");

        await page.SetViewportSizeAsync(375, 800);
        await page.ReloadAsync();
        await page.Locator(".talk").ScrollIntoViewIfNeededAsync();
        await page.WaitForTextAsync(".reviews li strong", "Ann");
        await Browser.CaptureAsync(page, "shop-dark-narrow");
        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Light });
        await Browser.CaptureAsync(page, "shop-light-narrow");
        await page.Locator("img").First.ScrollIntoViewIfNeededAsync();
        await Eventually(
            () => page.RunAsync("return document.querySelector('img').naturalWidth > 0;"),
            isLoaded => isLoaded == "true",
            "the picture to load"
        );
        Assert.Equal(
            """[375,"true"]""",
            await page.RunAsync(
                "return [document.documentElement.scrollWidth, document.querySelector('[data-favourite]').ariaPressed];"
            )
        );
    }
}
