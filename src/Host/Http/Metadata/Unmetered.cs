namespace Tandem.Host;

/// <summary>Marks a route that mostly waits, or must answer under any load, and so takes no place in <see cref="LoadShedder"/>.</summary>
internal sealed class Unmetered;
