namespace Tandem.Host;

/// <summary>Tells the API reference which content types a PATCH takes, beside <c>application/json</c>.</summary>
internal sealed record PatchTypes(params string[] MediaTypes);
