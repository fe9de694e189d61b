using System.Globalization;
using System.Text.RegularExpressions;

namespace Tandem.Migrations;

/// <summary>Writes the file of a new migration, for <c>migrate new</c>.</summary>
internal static partial class MigrationGenerator
{
    private const int MaxClassNameLength = 120;

    /// <summary>Writes a new migration into a folder, and returns its path.</summary>
    public static string Write(string name, string folder, DateTimeOffset now)
    {
        var words = WordsOf(name);
        var className = string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        if (!HasOnlyNameCharacters(name) || !IsValidClassName(className))
        {
            throw FieldErrors.Single(
                "name",
                $"Must start with a letter, and have up to {MaxClassNameLength} letters and digits that say what it does, "
                    + "as in AddEmailToUsers."
            );
        }

        var directory = new DirectoryInfo(folder);
        var existing = ListMigrationFiles(directory);
        if (existing.Exists(file => file.ClassName.Equals(className, StringComparison.OrdinalIgnoreCase)))
        {
            throw FieldErrors.Single("name", $"{directory.FullName} has a migration named {className} already.");
        }

        var version = NextVersion(existing, now);
        var path = Path.Combine(directory.FullName, $"{Numbers.Format(version)}_{className}.cs");
        directory.Create();

        var code = MigrationTemplates.Choose(words).Render(FolderNamespace.Of(directory), className, version);
        File.WriteAllText(path, code);
        return path;
    }

    /// <summary>Reads <c>AddEmailToUsers</c>, <c>add_email_to_users</c> and <c>add email to users</c> alike.</summary>
    private static string[] WordsOf(string name) => [.. Word().Matches(name).Select(word => word.Value)];

    private static bool HasOnlyNameCharacters(string name) =>
        name.All(character => char.IsLetterOrDigit(character) || character is ' ' or '_' or '-');

    private static bool IsValidClassName(string className)
    {
        if (className.Length == 0 || className.Length > MaxClassNameLength || !char.IsLetter(className[0]))
        {
            return false;
        }

        // A class cannot be named like one of its methods or like its base class.
        return className is not ("Up" or "Down" or "Migration");
    }

    private static List<MigrationFile> ListMigrationFiles(DirectoryInfo directory)
    {
        if (!directory.Exists)
        {
            return [];
        }

        List<MigrationFile> files = [];
        foreach (var file in directory.GetFiles("*_*.cs"))
        {
            var parts = Path.GetFileNameWithoutExtension(file.Name).Split('_', 2);
            files.Add(new MigrationFile(Version: Numbers.ParseId(parts[0]), ClassName: parts[1]));
        }

        return files;
    }

    // The version must be the highest, even if two migrations are made in one second or a colleague's clock is ahead.
    private static long NextVersion(List<MigrationFile> existing, DateTimeOffset now)
    {
        var timestamp = now.UtcDateTime.ToString("yyyyMMddHHmmss", CultureInfo.InvariantCulture);
        var highest = existing.Max(file => file.Version) ?? 0;
        return Math.Max(long.Parse(timestamp, CultureInfo.InvariantCulture), highest + 1);
    }

    // An acronym, an ordinary word or a number. Digits stay with the word before them.
    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})[0-9]*|\p{Lu}?[\p{Ll}\p{Lo}]+[0-9]*|[0-9]+")]
    private static partial Regex Word();

    private sealed record MigrationFile(long? Version, string ClassName);
}
