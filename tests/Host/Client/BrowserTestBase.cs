namespace Tandem.Tests;

/// <summary>The base of browser tests, which use the shared fixture one at a time and leave no tab open.</summary>
[Collection(nameof(SharedBrowser))]
public abstract class BrowserTestBase(BrowserFixture stage) : IAsyncLifetime
{
    protected BrowserFixture Fixture => stage;

    public ValueTask InitializeAsync() => default;

    public async ValueTask DisposeAsync()
    {
        await stage.Browser.CloseTabsAsync();
        GC.SuppressFinalize(this);
    }
}
