namespace Tandem.Data;

/// <summary>Finds PostgreSQL's programs on this machine.</summary>
internal static class PostgresInstallation
{
    private const int MinMajorVersion = 14;

    /// <summary>The folder with the programs of a major version, or of any supported one if that is null.</summary>
    public static string FindBinaries(int? majorVersion)
    {
        foreach (var folder in CandidateFolders().Where(HasServerPrograms))
        {
            var installedVersion = MajorVersionOf(PathOf(folder, "postgres"));
            var isSuitable = majorVersion is null
                ? installedVersion >= MinMajorVersion
                : installedVersion == majorVersion;
            if (isSuitable)
            {
                return folder;
            }
        }

        if (majorVersion is not null)
        {
            throw PostgresPrograms.Failure(
                $"The data folder was created by PostgreSQL {majorVersion}, which is not installed. Install that version."
            );
        }

        throw PostgresPrograms.Failure(
            $"PostgreSQL {MinMajorVersion} or later is not installed. Install it (apt-get install postgresql, "
                + "dnf install postgresql-server, brew install postgresql@17 or winget install PostgreSQL.PostgreSQL.17), "
                + "or set ConnectionStrings:Postgres."
        );
    }

    public static string PathOf(string folder, string program) =>
        Path.Combine(folder, OperatingSystem.IsWindows() ? $"{program}.exe" : program);

    /// <summary>The PATH, and then the places where package managers install PostgreSQL.</summary>
    /// <summary>A pg_dump that can read a server of this version, or null if none is installed.</summary>
    public static string? FindDump(int serverVersion) =>
        CandidateFolders()
            .Where(Path.IsPathRooted)
            .Select(folder => PathOf(folder, "pg_dump"))
            .FirstOrDefault(program => File.Exists(program) && MajorVersionOf(program) >= serverVersion);

    private static IEnumerable<string> CandidateFolders()
    {
        var path = Environment.GetEnvironmentVariable("PATH") ?? "";
        foreach (var folder in path.Split(Path.PathSeparator))
        {
            yield return folder;
        }

        (string Parent, string Pattern)[] locations =
        [
            ("/usr/lib/postgresql", "*"),
            ("/usr", "pgsql-*"),
            ("/usr/libexec", "postgresql*"),
            ("/opt/homebrew/opt", "postgresql*"),
            ("/usr/local/opt", "postgresql*"),
            ("/home/linuxbrew/.linuxbrew/opt", "postgresql*"),
            (Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles), "PostgreSQL"), "*"),
        ];
        foreach (var (parent, pattern) in locations.Where(location => Directory.Exists(location.Parent)))
        {
            foreach (var home in Directory.GetDirectories(parent, pattern).OrderDescending(StringComparer.Ordinal))
            {
                yield return Path.Combine(home, "bin");
                yield return home;
            }
        }
    }

    private static bool HasServerPrograms(string folder) =>
        File.Exists(PathOf(folder, "initdb")) && File.Exists(PathOf(folder, "postgres"));

    // The program prints "postgres (PostgreSQL) 15.18 (Debian …)".
    private static long? MajorVersionOf(string program)
    {
        var words = ChildProcess.Run(program, ["--version"]).Output.Split(' ');
        var version = words.ElementAtOrDefault(2) ?? "";
        return Numbers.ParseId(string.Concat(version.TakeWhile(char.IsAsciiDigit)));
    }
}
