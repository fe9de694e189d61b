namespace Tandem.Host;

/// <summary>A closure with its arguments.</summary>
/// <param name="Id">Its id as a poll, which is the same for the same arguments and user.</param>
/// <param name="Url">Where its value is served.</param>
public sealed record PollBinding(string Id, string Url);
