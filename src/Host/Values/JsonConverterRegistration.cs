using System.Text.Json.Serialization;

namespace Tandem.Host;

/// <summary>A converter that the app gave to Tandem.</summary>
internal sealed record JsonConverterRegistration(JsonConverter Converter);
