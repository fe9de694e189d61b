namespace Tandem.Host;

/// <summary>What a person is told about one failure, in the language that was chosen for them.</summary>
internal sealed record FriendlyText(string Language, string Title, string Message, string? Help);
