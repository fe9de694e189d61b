namespace Tandem.LoadTests;

/// <summary>What one client does once. It returns false if the server shed it, and throws if it failed.</summary>
internal sealed record Step(string Name, Func<Task<bool>> RunAsync);
