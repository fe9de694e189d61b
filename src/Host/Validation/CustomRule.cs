namespace Tandem.Host;

/// <summary>A rule that the app has registered by name.</summary>
internal sealed record CustomRule(string Name, Func<RuleContext, Task<bool>> IsValid, string Message);
