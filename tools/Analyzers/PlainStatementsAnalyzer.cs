using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Tandem.Analyzers;

/// <summary>Refuses expressions that do the work of several statements. No analyzer of the SDK looks for these.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class PlainStatementsAnalyzer : DiagnosticAnalyzer
{
    private static readonly DiagnosticDescriptor ThrowInConditional = StyleRule.Create(
        "TD001",
        "Throw from a guard clause, not from a conditional expression"
    );
    private static readonly DiagnosticDescriptor PackedAssignment = StyleRule.Create(
        "TD002",
        "Give each assignment a statement of its own"
    );
    private static readonly DiagnosticDescriptor HiddenIf = StyleRule.Create(
        "TD003",
        "Write an if statement, not an expression that is evaluated for its effect"
    );
    private static readonly DiagnosticDescriptor VarPattern = StyleRule.Create(
        "TD004",
        "Declare a local, not a var pattern"
    );
    private static readonly DiagnosticDescriptor NestedAssignment = StyleRule.Create(
        "TD005",
        "Assign in a statement, not inside another expression"
    );
    private static readonly DiagnosticDescriptor NestedConditional = StyleRule.Create(
        "TD006",
        "Write if statements or a switch, not nested conditional expressions"
    );

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        ImmutableArray.Create(
            ThrowInConditional,
            PackedAssignment,
            HiddenIf,
            VarPattern,
            NestedAssignment,
            NestedConditional
        );

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterSyntaxTreeAction(tree =>
        {
            foreach (var node in tree.Tree.GetRoot(tree.CancellationToken).DescendantNodes())
            {
                if (RuleBrokenBy(node) is { } rule)
                {
                    tree.ReportDiagnostic(Diagnostic.Create(rule, node.GetLocation()));
                }
            }
        });
    }

    private static DiagnosticDescriptor? RuleBrokenBy(SyntaxNode node) =>
        node switch
        {
            ThrowExpressionSyntax when ParentOf(node) is ConditionalExpressionSyntax => ThrowInConditional,
            ConditionalExpressionSyntax when ParentOf(node) is ConditionalExpressionSyntax => NestedConditional,
            AssignmentExpressionSyntax assignment when PacksStatements(assignment) => PackedAssignment,
            AssignmentExpressionSyntax assignment when DiscardsChoice(assignment) => HiddenIf,
            AssignmentExpressionSyntax assignment when IsInsideExpression(assignment) => NestedAssignment,
            AwaitExpressionSyntax awaited when AwaitsOnlySometimes(awaited) => HiddenIf,
            VarPatternSyntax { Parent: IsPatternExpressionSyntax or BinaryPatternSyntax } => VarPattern,
            _ => null,
        };

    // A swap such as (a, b) = (b, a) is one thought.
    private static bool PacksStatements(AssignmentExpressionSyntax assignment)
    {
        if (
            assignment
            is not { Left: TupleExpressionSyntax or DeclarationExpressionSyntax, Right: TupleExpressionSyntax values }
        )
        {
            return false;
        }

        return assignment.Left is not TupleExpressionSyntax targets
            || !TextsOf(targets).SequenceEqual(TextsOf(values).Reverse());
    }

    private static IEnumerable<string> TextsOf(TupleExpressionSyntax tuple) =>
        tuple.Arguments.Select(argument => argument.ToString());

    // Such as: _ = isLast && Remove(key);
    private static bool DiscardsChoice(AssignmentExpressionSyntax assignment) =>
        assignment.Left is IdentifierNameSyntax { Identifier.Text: "_" }
        && WithoutParentheses(assignment.Right)
            is ConditionalExpressionSyntax
                or BinaryExpressionSyntax
                or SwitchExpressionSyntax;

    // Such as: await (isDirty ? SaveAsync() : Task.CompletedTask);
    private static bool AwaitsOnlySometimes(AwaitExpressionSyntax awaited) =>
        WithoutParentheses(awaited.Expression) switch
        {
            ConditionalExpressionSyntax choice => IsCompletedTask(choice.WhenTrue) || IsCompletedTask(choice.WhenFalse),
            BinaryExpressionSyntax fallback => IsCompletedTask(fallback.Right),
            _ => false,
        };

    private static bool IsCompletedTask(ExpressionSyntax expression) =>
        expression is MemberAccessExpressionSyntax { Name.Identifier.Text: "CompletedTask" };

    private static bool IsInsideExpression(AssignmentExpressionSyntax assignment)
    {
        // In target?.Member = value, the assignment is part of the conditional access.
        var parent = assignment.Parent;
        while (parent is ConditionalAccessExpressionSyntax)
        {
            parent = parent.Parent;
        }

        var standsAlone =
            parent
            is ExpressionStatementSyntax
                or ArrowExpressionClauseSyntax
                or LambdaExpressionSyntax
                or InitializerExpressionSyntax
                or ForStatementSyntax;
        var returnsLazyValue =
            parent is ReturnStatementSyntax && assignment.IsKind(SyntaxKind.CoalesceAssignmentExpression);
        return !standsAlone && !returnsLazyValue;
    }

    private static SyntaxNode? ParentOf(SyntaxNode node) =>
        node.Parent is ParenthesizedExpressionSyntax outer ? ParentOf(outer) : node.Parent;

    private static ExpressionSyntax WithoutParentheses(ExpressionSyntax expression) =>
        expression is ParenthesizedExpressionSyntax outer ? WithoutParentheses(outer.Expression) : expression;
}
