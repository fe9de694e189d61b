using System.ComponentModel.DataAnnotations;

namespace Tandem.Host;

/// <summary>A parameter that the caller gives.</summary>
internal sealed record Input(
    string Name,
    Type Type,
    bool IsRequired,
    bool IsNullable,
    object? Default,
    ValidationAttribute[] Rules
);
