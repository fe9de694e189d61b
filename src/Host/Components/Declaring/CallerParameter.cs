using System.ComponentModel.DataAnnotations;

namespace Tandem.Host;

/// <summary>A parameter of a component's method whose value the caller gives.</summary>
internal sealed record CallerParameter(
    string Name,
    Type Type,
    bool IsRequired,
    bool IsNullable,
    object? Default,
    ValidationAttribute[] Rules
)
{
    public bool IsUpload => Type == typeof(Upload);

    /// <summary>The type that the caller's JSON is read as. An upload is sent as its id or URL.</summary>
    public Type JsonType => IsUpload ? typeof(string) : Type;
}
