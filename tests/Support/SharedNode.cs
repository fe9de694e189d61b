namespace Tandem.Tests;

/// <summary>One node for all the tests of a class, which keep out of each other's way by their names.</summary>
public sealed class SharedNode : IAsyncLifetime
{
    internal Node Node { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Node = await Node.StartAsync();

    public ValueTask DisposeAsync() => Node.DisposeAsync();
}
