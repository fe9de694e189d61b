using System.Text.RegularExpressions;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>What the scratch copy lacks. A migration that fails for one of these reasons may well run on the real database.</summary>
internal sealed partial class Gaps
{
    // Each is the SQL that was left out, or the name of a table that is missing.
    private readonly List<string> _texts = [];
    private bool _hasUnknown;

    public void Add(string text) => _texts.Add(text);

    /// <summary>For something that was left out and could have created anything.</summary>
    public void AddUnknown() => _hasUnknown = true;

    /// <summary>Whether a failure is about an object that is missing, or is there, only because of a gap.</summary>
    public bool Explain(PostgresException failure)
    {
        var isAboutExistence =
            failure.SqlState
            is PostgresErrorCodes.UndefinedTable
                or PostgresErrorCodes.UndefinedColumn
                or PostgresErrorCodes.UndefinedObject
                or PostgresErrorCodes.UndefinedFunction
                or PostgresErrorCodes.InvalidSchemaName
                or PostgresErrorCodes.DuplicateTable
                or PostgresErrorCodes.DuplicateColumn
                or PostgresErrorCodes.DuplicateObject;
        if (!isAboutExistence)
        {
            return false;
        }

        var name = NameInMessage().Match(failure.MessageText).Groups["name"].Value.Split('.')[^1];
        return _hasUnknown
            || (
                name != ""
                && _texts.Exists(text =>
                    Word().Matches(text).Any(word => word.Value.Equals(name, StringComparison.OrdinalIgnoreCase))
                )
            );
    }

    [GeneratedRegex("""\"(?<name>[^"]+)\"|(?<name>\w+)\(""")]
    private static partial Regex NameInMessage();

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}
