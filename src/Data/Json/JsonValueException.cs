using System.Text.Json;

namespace Tandem.Data;

/// <summary>A value that a converter refuses, with a message that is fit for the caller.</summary>
internal sealed class JsonValueException(string message) : JsonException(message);
