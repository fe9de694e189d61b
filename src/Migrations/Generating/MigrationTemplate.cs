using System.Text.RegularExpressions;

namespace Tandem.Migrations;

/// <summary>The code of a new migration, chosen by the words of its name.</summary>
internal sealed partial record MigrationTemplate(string Up, string? Down, bool IsTransactional = true)
{
    private const string SomeTable = "table_name";
    private const string SomeColumn = "column_name";

    /// <summary>Reads <c>AddEmailToUsers</c>, <c>add_email_to_users</c> and <c>add email to users</c> alike.</summary>
    public static string[] WordsOf(string name) => [.. Word().Matches(name).Select(word => word.Value)];

    public static MigrationTemplate For(string[] name)
    {
        var words = name.SelectArray(word => word.ToLowerInvariant());
        var verb = words[0];
        var isAbout = (string noun) => verb == noun || (verb is "add" or "create" && words.Contains(noun));
        var rest = words[1..]
            .Where(word =>
                word is not ("table" or "column" or "columns" or "index" or "constraint" or "unique" or "check")
            )
            .ToArray();
        return isAbout("index") ? Index(rest, words.Contains("unique"), tableFirst: verb == "index")
            : isAbout("constraint") ? Constraint(rest)
            : verb == "add" && Split(rest, "to", "in", "on") is ([_, ..] column, [_, ..] table)
                ? AddColumns(column, Snake(table, SomeTable))
            : verb == "create" || (verb == "add" && words.Contains("table")) ? CreateTable(Snake(rest, SomeTable))
            : verb == "add" ? AddColumns(rest, SomeTable)
            : verb == "rename" ? Rename(rest)
            : new("// This cannot be rolled back. If it turns out wrong, write another migration that mends it.", null);
    }

    public string Render(string space, string className, long version) =>
        $$"""
            using FluentMigrator;
            {{(
                Up.Contains("Name.", StringComparison.Ordinal)
                || Down?.Contains("Name.", StringComparison.Ordinal) == true
                    ? "using Tandem.Data;\n"
                    : ""
            )}}{{(Down is null ? "" : "using Tandem.Migrations;\n")}}
            namespace {{space}};

            [Migration({{Numbers.Text(version)}}{{(IsTransactional ? "" : ", TransactionBehavior.None")}})]
            internal sealed class {{className}} : {{(
                Down is null ? "ForwardOnlyMigration" : "FluentMigrator.Migration, ISafelyReversible"
            )}}
            {
            {{Method("Up", Up)}}{{(Down is null ? "" : $"\n\n{Method("Down", Down)}")}}
            }

            """.ReplaceLineEndings(
            "\n"
        ).Replace(
            "FluentMigrator.Migration,",
            space.Split('.').Contains("Migration") ? "FluentMigrator.Migration," : "Migration,",
            StringComparison.Ordinal
        );

    private static string Method(string name, string body) =>
        $"    public override void {name}()\n    {{\n        {body.Replace("\n", "\n        ", StringComparison.Ordinal)}\n    }}";

    private static MigrationTemplate CreateTable(string table) =>
        new($"Create.Table(\"{table}\")\n    .WithId()\n    .WithTimestamps();", $"Delete.Table(\"{table}\");");

    private static MigrationTemplate AddColumns(string[] words, string table) =>
        new(
            string.Join(
                '\n',
                Columns(words)
                    .Select(column => $"Create.Column(\"{column}\").OnTable(\"{table}\").AsString().Nullable();")
            ),
            string.Join('\n', Columns(words).Select(column => $"Delete.Column(\"{column}\").FromTable(\"{table}\");"))
        );

    // IndexUsersByEmail, AddIndexToUsersOnEmail, AddEmailIndexToUsers and AddIndexOnEmailToUsers.
    private static MigrationTemplate Index(string[] words, bool unique, bool tableFirst)
    {
        var (columns, table) =
            words is ["to", .. var afterTo] ? Swap(Split(afterTo, "on", "by", "for"))
            : Split(words, "to", "in") is (_, [_, ..]) toTable ? toTable
            : words is ["on", .. var afterOn] ? Swap(Split(afterOn, "by", "for"))
            : tableFirst || words.Contains("by") ? Swap(Split(words, "by", "on"))
            : Split(words, "on");
        var name = Snake(table, SomeTable);
        var list = string.Join(
            ", ",
            Columns(columns is ["on", .. var named] ? named : columns).Select(column => $"\"{column}\"")
        );
        return new(
            $"Execute.CreateIndexConcurrently(\"{name}\", [{list}]{(unique ? ", unique: true" : "")});",
            $"Execute.DropIndexConcurrently(IndexName.{(unique ? "Unique" : "For")}(\"{name}\", {list}));",
            IsTransactional: false
        );

        static (string[], string[]) Swap((string[] First, string[] Second) pair) => (pair.Second, pair.First);
    }

    private static MigrationTemplate Constraint(string[] words)
    {
        var (what, table) = Split(words, "to", "on", "in") is (_, [_, ..]) split
            ? split
            : (words.Skip(1).ToArray(), words.Take(1).ToArray());
        var target =
            $"\"{Snake(table, SomeTable)}\", ConstraintName.Check(\"{Snake(table, SomeTable)}\", \"{Snake(what, "valid")}\")";
        return new(
            $"// Write the condition, and call Execute.ValidateConstraint in a later migration.\nExecute.AddCheckNotValid({target}, \"true\");",
            $"Execute.DropConstraint({target});"
        );
    }

    private static MigrationTemplate Rename(string[] words)
    {
        var (change, table) = Split(words, "in", "on");
        var (from, to) = Split(change, "to");
        var old = Snake(from, "old_name");
        var next = Snake(to, "new_name");
        var on = table.Length == 0 ? null : Snake(table, SomeTable);
        return new(Statement(old, next), Statement(next, old));

        string Statement(string a, string b) =>
            on is null
                ? $"Rename.Table(\"{a}\").To(\"{b}\");"
                : $"Rename.Column(\"{a}\").OnTable(\"{on}\").To(\"{b}\");";
    }

    private static (string[] Before, string[] After) Split(string[] words, params string[] separators) =>
        Array.FindLastIndex(words, separators.Contains) is >= 0 and var at
            ? (words[..at], words[(at + 1)..])
            : (words, []);

    private static string[] Columns(string[] words) => Snake(words, SomeColumn).Split("_and_");

    private static string Snake(string[] words, string otherwise) =>
        words.Length == 0 ? otherwise : string.Join('_', words);

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})[0-9]*|\p{Lu}?[\p{Ll}\p{Lo}]+[0-9]*|[0-9]+")]
    private static partial Regex Word();
}
