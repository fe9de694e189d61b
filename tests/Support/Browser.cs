using Microsoft.Playwright;

namespace Tandem.Tests;

/// <summary>
/// The installed Chromium. With <c>TANDEM_SCREENSHOTS</c> set to a folder, tests leave
/// pictures of their pages there.
/// </summary>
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
        var options = new BrowserTypeLaunchOptions
        {
            ExecutablePath = FindChromium(),

            // No host name resolves, so pages cannot load anything by name from outside.
            Args = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        };
        var playwright = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout((float)TestTimeout.TotalMilliseconds);
        var chromium = await playwright.Chromium.LaunchAsync(options);
        return new Browser(playwright, chromium);
    }

    public static async Task CaptureAsync(IPage page, string name)
    {
        if (Environment.GetEnvironmentVariable("TANDEM_SCREENSHOTS") is { } folder)
        {
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, name + ".png"), FullPage = true });
        }
    }

    public static async Task SignInAsync(IPage page, string key = ApiClient.AdminKey)
    {
        await page.GetByLabel("Admin key").FillAsync(key);
        await page.GetByRole(AriaRole.Button, new() { Name = "Sign in" }).ClickAsync();
    }

    /// <summary>Opens a tab that shares no cookies or storage with any other.</summary>
    public async Task<IPage> OpenAsync(string url)
    {
        var context = await chromium.NewContextAsync();
        var page = await context.NewPageAsync();
        page.SetDefaultTimeout((float)TestTimeout.TotalMilliseconds);
        await page.GotoAsync(url);
        return page;
    }

    public Task CloseTabsAsync() => Task.WhenAll(chromium.Contexts.Select(context => context.CloseAsync()));

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }

    private static string FindChromium()
    {
        if (Environment.GetEnvironmentVariable("TANDEM_CHROMIUM") is { } configuredPath)
        {
            return configuredPath;
        }

        var folders = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator);
        var candidates = folders.SelectMany(folder => Executables.Select(name => Path.Combine(folder, name)));
        return candidates.Concat(Installations).FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException(
                "Chromium is not installed. Run ./test.sh, or set TANDEM_CHROMIUM to a browser."
            );
    }
}
