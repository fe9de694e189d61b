using System.Text.Json;

namespace Tandem.Jobs;

[Job("noop", OpenToRest = true)]
internal sealed record NoopJob
{
    /// <summary>Callers label their probes with whatever they like.</summary>
    [System.Text.Json.Serialization.JsonExtensionData]
    public Dictionary<string, JsonElement>? Labels { get; init; }
}
