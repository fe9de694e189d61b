namespace Tandem.Migrations;

/// <summary>
/// Marks a migration whose SQL differs between environments, such as a seed that reads a value from configuration.
/// Tandem keeps no checksum of it, and so never reports it as edited.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class EnvironmentSpecificAttribute : Attribute;
