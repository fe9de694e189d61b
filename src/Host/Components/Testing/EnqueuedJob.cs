using System.Text.Json;

namespace Tandem.Host;

/// <summary>A job that a call has enqueued.</summary>
public sealed record EnqueuedJob(string Kind, string Queue, JsonElement Args);
