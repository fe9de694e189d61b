namespace Tandem.Tests;

/// <summary>The collection of tests that share one <see cref="Stage"/>.</summary>
[CollectionDefinition(nameof(OneStage))]
public sealed class OneStage : ICollectionFixture<Stage>;
