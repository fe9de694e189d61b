using System.Text.Json;

namespace Tandem.Data;

/// <summary>
/// A value that JSON would change. The serializer adds the path to it, as it does for its own errors.
/// </summary>
internal sealed class ValueLossException(string message) : JsonException(message);
