using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Tandem.Analyzers;

namespace Tandem.Tests;

public sealed class AnalyzerTests
{
    [Theory]
    [InlineData("var a = b ? throw new Exception() : 1;", "TD001")]
    [InlineData("var (a, b) = (1, 2);", "TD002")]
    [InlineData("(a, b) = (1, 2);", "TD002")]
    [InlineData("_ = isLast && Remove(key);", "TD003")]
    [InlineData("await (isDirty ? SaveAsync() : Task.CompletedTask);", "TD003")]
    [InlineData("await (work?.CommitAsync() ?? Task.CompletedTask);", "TD003")]
    [InlineData("if (Read() is var a && a > 0) { }", "TD004")]
    [InlineData("if (Read() is > 0 and var a) { }", "TD004")]
    [InlineData("while ((a = Read()) > 0) { }", "TD005")]
    [InlineData("var a = b ? 1 : c ? 2 : 3;", "TD006")]
    [InlineData("(a, b) = (b, a); var (c, d) = Read(); _ = RunAsync(); e?.F = g ?? throw new Exception();", null)]
    [InlineData("if (Read() is [var only]) { return cached ??= new Thing { Size = only }; }", null)]
    public async Task A_packed_expression_is_refused_and_a_plain_statement_is_not(string statements, string? rule) =>
        Assert.Equal(
            rule,
            (await RulesBrokenByAsync($"class Sample {{ async Task Run() {{\n{statements}\n}} }}")).SingleOrDefault()
        );

    [Fact]
    public async Task A_second_type_and_a_long_line_are_refused()
    {
        Assert.Equal(["TD007"], await RulesBrokenByAsync("class Sample { class Nested; } record Other;"));
        Assert.Equal(["TD008"], await RulesBrokenByAsync($"// {new string('x', 140)}"));
    }

    private static async Task<IEnumerable<string>> RulesBrokenByAsync(string source)
    {
        var compilation = CSharpCompilation.Create("Sample", [CSharpSyntaxTree.ParseText(source, path: "Sample.cs")]);
        var analysis = compilation.WithAnalyzers([new PlainStatementsAnalyzer(), new FileLayoutAnalyzer()]);
        return (await analysis.GetAnalyzerDiagnosticsAsync()).Select(diagnostic => diagnostic.Id);
    }
}
