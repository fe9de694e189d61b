namespace Tandem.Migrations;

/// <summary>The code of a new migration.</summary>
/// <param name="Up">The body of its <c>Up</c> method.</param>
/// <param name="Down">The body of its <c>Down</c> method, or null if it cannot be rolled back.</param>
/// <param name="IsTransactional">Whether it runs in a transaction.</param>
internal sealed record MigrationTemplate(string Up, string? Down, bool IsTransactional = true)
{
    public string Render(string namespaceName, string className, long version)
    {
        var behavior = IsTransactional ? "" : ", TransactionBehavior.None";
        var code = $$"""
            {{RenderUsings()}}

            namespace {{namespaceName}};

            [Migration({{Numbers.Format(version)}}{{behavior}})]
            internal sealed class {{className}} : {{RenderBaseTypes(namespaceName)}}
            {
            {{RenderMethods()}}
            }

            """;
        return code.ReplaceLineEndings("\n");
    }

    private static string RenderMethod(string name, string body)
    {
        var indented = body.Replace("\n", "\n        ", StringComparison.Ordinal);
        return $$"""
                public override void {{name}}()
                {
                    {{indented}}
                }
            """;
    }

    // IndexName and ConstraintName are in Tandem.Data.
    private static bool UsesNameTypes(string? body) =>
        body is not null && body.Contains("Name.", StringComparison.Ordinal);

    private string RenderUsings()
    {
        List<string> usings = ["using FluentMigrator;"];
        if (UsesNameTypes(Up) || UsesNameTypes(Down))
        {
            usings.Add("using Tandem.Data;");
        }

        if (Down is not null)
        {
            usings.Add("using Tandem.Migrations;");
        }

        return string.Join('\n', usings);
    }

    private string RenderBaseTypes(string namespaceName)
    {
        if (Down is null)
        {
            return "ForwardOnlyMigration";
        }

        // A namespace named Migration would hide FluentMigrator's class.
        var isHidden = namespaceName.Split('.').Contains("Migration");
        return isHidden ? "FluentMigrator.Migration, ISafelyReversible" : "Migration, ISafelyReversible";
    }

    private string RenderMethods()
    {
        var up = RenderMethod("Up", Up);
        return Down is null ? up : $"{up}\n\n{RenderMethod("Down", Down)}";
    }
}
