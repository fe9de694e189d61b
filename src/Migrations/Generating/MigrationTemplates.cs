namespace Tandem.Migrations;

/// <summary>Guesses from the words of a new migration's name what it is meant to do, and writes that code.</summary>
internal static class MigrationTemplates
{
    private const string PlaceholderTable = "table_name";
    private const string PlaceholderColumn = "column_name";

    // These say what kind of thing is changed, and are no part of its name.
    private static readonly string[] KindWords =
    [
        "table",
        "column",
        "columns",
        "index",
        "constraint",
        "unique",
        "check",
    ];

    // A name with one of these is about something that has no template. Taking the words for a column's would be wrong.
    private static readonly string[] OtherObjects =
    [
        "foreign_key",
        "foreign_keys",
        "fk",
        "fks",
        "primary_key",
        "pk",
        "unique_key",
        "reference",
        "references",
        "relation",
        "relationship",
        "indexes",
        "indices",
        "constraints",
        "not_null",
        "nullable",
        "required",
        "default",
        "defaults",
        "cascade",
        "exclusion",
        "identity",
        "view",
        "views",
        "trigger",
        "triggers",
        "function",
        "functions",
        "procedure",
        "sequence",
        "enum",
        "domain",
        "extension",
        "schema",
        "policy",
        "policies",
        "partition",
        "partitions",
        "rls",
        "seed",
        "data",
        "rows",
        "tables",
        "timestamps",
    ];

    private static readonly MigrationTemplate ForwardOnly = new(
        Up: "// This cannot be rolled back. If it turns out wrong, write another migration that mends it.",
        Down: null
    );

    public static MigrationTemplate Choose(string[] nameWords)
    {
        var words = nameWords.SelectArray(word => word.ToLowerInvariant());
        var verb = words[0];
        var subject = words[1..].Where(word => !KindWords.Contains(word)).ToArray();
        var isAdding = verb is "add" or "create";

        if (HasNoTemplate(words))
        {
            return ForwardOnly;
        }

        if (verb == "index" || (isAdding && words.Contains("index")))
        {
            return CreateIndex(subject, isUnique: words.Contains("unique"), isTableFirst: verb == "index");
        }

        if (verb == "constraint" || (isAdding && (words.Contains("constraint") || words.Contains("check"))))
        {
            return AddCheck(subject);
        }

        return verb switch
        {
            "add" => AddColumnsOrTable(subject, mentionsTable: words.Contains("table")),
            "create" => CreateTable(subject),
            "rename" => Rename(subject),
            _ => ForwardOnly,
        };
    }

    private static bool HasNoTemplate(string[] words)
    {
        // The table's own name, as in AddEmailToUserData or CreatePoliciesTable, can have any word.
        var (beforeTable, _) = SplitAtLast(words, "to", "in", "on");
        var change = $"_{string.Join('_', beforeTable)}_";
        var isNamedTable = words[^1] == "table" && beforeTable.Length == words.Length;
        if (
            !isNamedTable
            && Array.Exists(OtherObjects, other => change.Contains($"_{other}_", StringComparison.Ordinal))
        )
        {
            return true;
        }

        var isUniqueWithoutIndex = words.Contains("unique") && !words.Contains("index") && words[0] != "index";
        var renamesOtherObject = words[0] == "rename" && (words.Contains("index") || words.Contains("constraint"));
        var createsSeveralTables = words[0] == "create" && words.Contains("and") && !words.Contains("index");
        var createsColumnOrType = words[0] == "create" && (words.Contains("column") || words[^1] == "type");
        var isCheckInColumnName =
            words.Contains("check") && !words.Contains("constraint") && beforeTable.LastOrDefault() != "check";
        return isUniqueWithoutIndex
            || renamesOtherObject
            || createsSeveralTables
            || createsColumnOrType
            || isCheckInColumnName;
    }

    // AddEmailToUsers, AddUsersTable and AddEmail.
    private static MigrationTemplate AddColumnsOrTable(string[] words, bool mentionsTable)
    {
        var (columnWords, tableWords) = SplitAtLast(words, "to", "in", "on");
        if (columnWords.Length > 0 && tableWords.Length > 0)
        {
            return AddColumns(columnWords, SnakeCase(tableWords, PlaceholderTable));
        }

        return mentionsTable ? CreateTable(words) : AddColumns(words, PlaceholderTable);
    }

    private static MigrationTemplate CreateTable(string[] words)
    {
        var table = SnakeCase(words, PlaceholderTable);
        return new MigrationTemplate(
            Up: $"Create.Table(\"{table}\")\n    .WithId()\n    .WithTimestamps();",
            Down: $"Delete.Table(\"{table}\");"
        );
    }

    private static MigrationTemplate AddColumns(string[] words, string table)
    {
        var columns = ColumnNames(words);
        var up = columns.Select(column => $"Create.Column(\"{column}\").OnTable(\"{table}\").AsString().Nullable();");
        var down = columns.Select(column => $"Delete.Column(\"{column}\").FromTable(\"{table}\");");
        return new MigrationTemplate(string.Join('\n', up), string.Join('\n', down));
    }

    private static MigrationTemplate CreateIndex(string[] words, bool isUnique, bool isTableFirst)
    {
        var (tableWords, columnWords) = FindIndexTarget(words, isTableFirst);
        if (columnWords.FirstOrDefault() == "on")
        {
            columnWords = columnWords[1..];
        }

        var table = SnakeCase(tableWords, PlaceholderTable);
        var columns = string.Join(", ", ColumnNames(columnWords).Select(column => $"\"{column}\""));
        var uniqueArgument = isUnique ? ", unique: true" : "";
        var nameFactory = isUnique ? "IndexName.Unique" : "IndexName.For";
        return new MigrationTemplate(
            Up: $"Execute.CreateIndexConcurrently(\"{table}\", [{columns}]{uniqueArgument});",
            Down: $"Execute.DropIndexConcurrently({nameFactory}(\"{table}\", {columns}));",
            IsTransactional: false
        );
    }

    private static (string[] Table, string[] Columns) FindIndexTarget(string[] words, bool isTableFirst)
    {
        // AddIndexToUsersOnEmail
        if (words.FirstOrDefault() == "to")
        {
            return SplitAtLast(words[1..], "on", "by", "for");
        }

        // AddEmailIndexToUsers and AddIndexOnEmailToUsers
        var (beforeTo, afterTo) = SplitAtLast(words, "to", "in");
        if (afterTo.Length > 0)
        {
            return (Table: afterTo, Columns: beforeTo);
        }

        // AddIndexOnUsersByEmail
        if (words.FirstOrDefault() == "on")
        {
            return SplitAtLast(words[1..], "by", "for");
        }

        // IndexUsersByEmail
        if (isTableFirst || words.Contains("by"))
        {
            return SplitAtLast(words, "by", "on");
        }

        // AddEmailIndexOnUsers
        var (beforeOn, afterOn) = SplitAtLast(words, "on");
        return (Table: afterOn, Columns: beforeOn);
    }

    // ConstraintPositiveTotalOnOrders and ConstraintOrdersPositiveTotal.
    private static MigrationTemplate AddCheck(string[] words)
    {
        var (checkWords, tableWords) = SplitAtLast(words, "to", "on", "in");
        if (tableWords.Length == 0)
        {
            tableWords = [.. words.Take(1)];
            checkWords = [.. words.Skip(1)];
        }

        var table = SnakeCase(tableWords, PlaceholderTable);
        var check = SnakeCase(checkWords, "valid");
        var arguments = $"\"{table}\", ConstraintName.Check(\"{table}\", \"{check}\")";
        return new MigrationTemplate(
            Up: "// Write the condition, and call Execute.ValidateConstraint in a later migration.\n"
                + $"Execute.AddCheckNotValid({arguments}, \"true\");",
            Down: $"Execute.DropConstraint({arguments});"
        );
    }

    // RenameUsersToPeople and RenameNameToTitleInPosts.
    private static MigrationTemplate Rename(string[] words)
    {
        var (change, tableWords) = SplitAtLast(words, "in", "on");
        var (oldWords, newWords) = SplitAtLast(change, "to");
        var oldName = SnakeCase(oldWords, "old_name");
        var newName = SnakeCase(newWords, "new_name");
        if (tableWords.Length == 0)
        {
            return new MigrationTemplate(
                Up: $"Rename.Table(\"{oldName}\").To(\"{newName}\");",
                Down: $"Rename.Table(\"{newName}\").To(\"{oldName}\");"
            );
        }

        var table = SnakeCase(tableWords, PlaceholderTable);
        return new MigrationTemplate(
            Up: $"Rename.Column(\"{oldName}\").OnTable(\"{table}\").To(\"{newName}\");",
            Down: $"Rename.Column(\"{newName}\").OnTable(\"{table}\").To(\"{oldName}\");"
        );
    }

    /// <summary>The words on each side of the last separator. Without one, all words come before.</summary>
    private static (string[] Before, string[] After) SplitAtLast(string[] words, params string[] separators)
    {
        var index = Array.FindLastIndex(words, separators.Contains);
        if (index < 0)
        {
            return (words, []);
        }

        return (words[..index], words[(index + 1)..]);
    }

    private static string[] ColumnNames(string[] words) => SnakeCase(words, PlaceholderColumn).Split("_and_");

    private static string SnakeCase(string[] words, string placeholder) =>
        words.Length == 0 ? placeholder : string.Join('_', words);
}
