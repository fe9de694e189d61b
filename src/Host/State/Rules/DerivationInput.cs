using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>What one of a derivation's paths names in a document. For a path with <c>*</c> that is an array.</summary>
internal readonly record struct DerivationInput(DocumentPath Path, JsonNode? Value);
