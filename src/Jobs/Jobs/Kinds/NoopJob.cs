using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Jobs;

/// <summary>A job that does nothing, for checking that jobs run.</summary>
[Job("noop", OpenToRest = true)]
internal sealed record NoopJob
{
    /// <summary>Accepts any arguments, so that callers can label their jobs as they like.</summary>
    [JsonExtensionData]
    public Dictionary<string, JsonElement>? Labels { get; init; }
}
