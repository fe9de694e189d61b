namespace Tandem.Host;

/// <summary>A rule that the app declared in code.</summary>
internal sealed record StateRuleRegistration(string Pattern, StateRule Rule);
