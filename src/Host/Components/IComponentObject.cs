using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>A component without its state's type.</summary>
internal interface IComponentObject
{
    object Initial { get; }

    void Attach(LiveComponent live);

    void Upgrade(JsonObject stored, int version);

    Task<object> HydrateAsync(object stored);

    Task OnUpdatedAsync(string property, object? oldValue, object? newValue);

    Task OnUnmountAsync();
}
