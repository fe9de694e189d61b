namespace Tandem.Host;

/// <summary>
/// Marks a route that the <see cref="LoadShedder"/> neither counts nor refuses, because it mostly waits or must answer
/// under any load.
/// </summary>
internal sealed class ExemptFromLoadShedding;
