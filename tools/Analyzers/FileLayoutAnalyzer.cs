using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Tandem.Analyzers;

/// <summary>Checks what the formatter cannot mend: a type in the wrong file, and a comment or string that makes a line too long.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class FileLayoutAnalyzer : DiagnosticAnalyzer
{
    // The formatter aims at 120. A message or a line of SQL that is a little longer reads better unbroken.
    private const int MaxLineLength = 140;

    private static readonly DiagnosticDescriptor TypeInOtherFile = StyleRule.Create(
        "TD007",
        "Put this type in a file of its own name"
    );
    private static readonly DiagnosticDescriptor LongLine = StyleRule.Create(
        "TD008",
        $"Break this line, which has more than {MaxLineLength} characters"
    );

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        ImmutableArray.Create(TypeInOtherFile, LongLine);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterSyntaxTreeAction(CheckTypeNames);
        context.RegisterSyntaxTreeAction(CheckLineLengths);
    }

    private static void CheckTypeNames(SyntaxTreeAnalysisContext context)
    {
        var fileName = Path.GetFileNameWithoutExtension(context.Tree.FilePath);
        var types = context
            .Tree.GetRoot(context.CancellationToken)
            .DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
            .OfType<BaseTypeDeclarationSyntax>();
        foreach (var type in types)
        {
            // A migration's file has its version before the name.
            var name = type.Identifier.Text;
            if (fileName != name && !fileName.EndsWith($"_{name}", StringComparison.Ordinal))
            {
                context.ReportDiagnostic(Diagnostic.Create(TypeInOtherFile, type.Identifier.GetLocation()));
            }
        }
    }

    private static void CheckLineLengths(SyntaxTreeAnalysisContext context)
    {
        foreach (var line in context.Tree.GetText(context.CancellationToken).Lines)
        {
            if (line.Span.Length > MaxLineLength)
            {
                context.ReportDiagnostic(Diagnostic.Create(LongLine, Location.Create(context.Tree, line.Span)));
            }
        }
    }
}
