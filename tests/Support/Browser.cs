using Microsoft.Playwright;

namespace Tandem.Tests;

/// <summary>The installed Chromium. With <c>TANDEM_SCREENSHOTS</c> set to a folder, tests leave pictures of their pages there.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium) : IAsyncDisposable
{
    private static readonly string[] Executables = ["chromium", "chromium-browser", "google-chrome"];

    private static readonly string[] Installations =
    [
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        @"C:\Program Files\Google\Chrome\Application\chrome.exe",
        @"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
    ];

    public static async Task<Browser> StartAsync()
    {
        var onPath = Environment
            .GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator)
            .SelectMany(_ => Executables, Path.Combine);
        var path = Environment.GetEnvironmentVariable("TANDEM_CHROMIUM")
            ?? onPath.Concat(Installations).FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException(
                "Chromium is not installed. Run ./test.sh, or set TANDEM_CHROMIUM to a browser."
            );
        var playwright = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout((float)Patience.TotalMilliseconds);
        return new(
            playwright,
            await playwright.Chromium.LaunchAsync(
                new()
                {
                    ExecutablePath = path,
                    Args = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
                }
            )
        );
    }

    public static async Task CaptureAsync(IPage page, string name)
    {
        if (Environment.GetEnvironmentVariable("TANDEM_SCREENSHOTS") is { } folder)
        {
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, name + ".png"), FullPage = true });
        }
    }

    public static async Task SignInAsync(IPage page, string key = Api.AdminKey)
    {
        await page.GetByLabel("Admin key").FillAsync(key);
        await page.GetByRole(AriaRole.Button, new() { Name = "Sign in" }).ClickAsync();
    }

    public async Task<IPage> OpenAsync(string url)
    {
        var page = await (await chromium.NewContextAsync()).NewPageAsync();
        page.SetDefaultTimeout((float)Patience.TotalMilliseconds);
        await page.GotoAsync(url);
        return page;
    }

    public Task CloseTabsAsync() => Task.WhenAll(chromium.Contexts.Select(context => context.CloseAsync()));

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }
}
