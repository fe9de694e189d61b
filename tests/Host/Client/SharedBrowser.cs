namespace Tandem.Tests;

/// <summary>The collection of tests that share one <see cref="BrowserFixture"/>.</summary>
[CollectionDefinition(nameof(SharedBrowser))]
public sealed class SharedBrowser : ICollectionFixture<BrowserFixture>;
