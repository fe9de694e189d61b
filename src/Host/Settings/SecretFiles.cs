namespace Tandem.Host;

/// <summary>A setting whose name ends in <c>_FILE</c> names the file that holds its value, as Docker mounts secrets.</summary>
internal static class SecretFiles
{
    public const string Suffix = "_FILE";

    /// <summary>The settings under a section, with each file's text in the place of the setting that it stands for.</summary>
    public static IConfigurationSection Resolve(IConfiguration configuration, string section)
    {
        var all = configuration.GetSection(section).AsEnumerable().ToDictionary(StringComparer.OrdinalIgnoreCase);
        foreach (var (key, path) in all.Where(setting => NamesAFile(setting.Key)).ToList())
        {
            all.Remove(key);
            all[key[..^Suffix.Length]] = string.IsNullOrWhiteSpace(path)
                ? all.GetValueOrDefault(key[..^Suffix.Length])
                : Read(key, path.Trim());
        }

        return new ConfigurationBuilder().AddInMemoryCollection(all).Build().GetSection(section);
    }

    // Among a job's arguments, log_file is the app's own data.
    private static bool NamesAFile(string key) =>
        key.EndsWith(
            Suffix,
            key.Contains(":Args:", StringComparison.OrdinalIgnoreCase)
                ? StringComparison.Ordinal
                : StringComparison.OrdinalIgnoreCase
        );

    private static string Read(string key, string path)
    {
        try
        {
            return File.ReadAllText(path).Trim() is [_, ..] text
                ? text
                : throw new TandemException(ErrorCodes.InvalidSettings, $"The file that {key} names is empty.");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // The value is not shown, since it may be the secret itself instead of its path.
            throw new TandemException(
                ErrorCodes.InvalidSettings,
                $"The file that {key} names {(exception is UnauthorizedAccessException ? "may not be read by this user" : "does not exist")}."
            );
        }
    }
}
