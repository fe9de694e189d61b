namespace Tandem.Jobs;

/// <summary>The app's way to describe a user.</summary>
internal sealed record ErrorUserContext(Func<string, IServiceProvider, Task<object?>> Load);
