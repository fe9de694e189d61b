namespace Tandem.Jobs;

/// <summary>Closures that one of Tandem's features declares.</summary>
internal sealed record BuiltInPolls(IEnumerable<PollBuilder> Polls);
