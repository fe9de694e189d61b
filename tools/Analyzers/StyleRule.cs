using Microsoft.CodeAnalysis;

namespace Tandem.Analyzers;

internal static class StyleRule
{
    /// <summary>A warning, which the build treats as an error.</summary>
    public static DiagnosticDescriptor Create(string id, string remedy) =>
        new(id, remedy, remedy, "Style", DiagnosticSeverity.Warning, isEnabledByDefault: true);
}
