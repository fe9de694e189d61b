namespace Tandem.Host;

/// <summary>
/// A setting whose name ends in <c>_FILE</c> names the file that holds its value, as Docker mounts secrets.
/// </summary>
internal static class SecretFiles
{
    public const string Suffix = "_FILE";

    /// <summary>
    /// The settings under a section, with each file's text in the place of the setting that it stands for.
    /// </summary>
    public static IConfigurationSection Resolve(IConfiguration configuration, string section)
    {
        var settings = configuration.GetSection(section).AsEnumerable().ToDictionary(StringComparer.OrdinalIgnoreCase);
        var fileSettings = settings.Where(setting => NamesAFile(setting.Key)).ToList();
        foreach (var (fileKey, path) in fileSettings)
        {
            settings.Remove(fileKey);

            var key = fileKey[..^Suffix.Length];
            if (string.IsNullOrWhiteSpace(path))
            {
                // A blank path names no file, so the plain setting keeps its value, if it has one.
                settings.TryAdd(key, null);
            }
            else
            {
                settings[key] = ReadSecret(fileKey, path.Trim());
            }
        }

        return new ConfigurationBuilder().AddInMemoryCollection(settings).Build().GetSection(section);
    }

    // A job's arguments are the app's own data, and may have a name such as log_file. There only upper case counts.
    private static bool NamesAFile(string key)
    {
        var isJobArgument = key.Contains(":Args:", StringComparison.OrdinalIgnoreCase);
        return key.EndsWith(Suffix, isJobArgument ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);
    }

    private static string ReadSecret(string key, string path)
    {
        string secret;
        try
        {
            secret = File.ReadAllText(path).Trim();
        }
        catch (UnauthorizedAccessException)
        {
            throw UnusableFile(key, "may not be read by this user");
        }
        catch (Exception exception) when (exception is IOException or ArgumentException)
        {
            throw UnusableFile(key, "does not exist");
        }

        if (secret.Length == 0)
        {
            throw UnusableFile(key, "is empty");
        }

        return secret;
    }

    // The path is not shown, since someone may have put the secret itself in its place.
    private static TandemException UnusableFile(string key, string reason) =>
        new(ErrorCodes.InvalidSettings, $"The file that {key} names {reason}.");
}
