using System.Text.Json;

namespace Tandem.Host;

/// <summary>An event that an action has raised or broadcast.</summary>
public sealed record ComponentEvent(string Name, JsonElement Data);
