using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Tandem.Data;

/// <summary>Runs PostgreSQL's own programs on one cluster, under an account that PostgreSQL accepts.</summary>
internal sealed class PostgresPrograms
{
    // The account that stands in for root often may not enter the folders above the cluster (/root, or a temporary
    // folder). Root opens the cluster's folder and hands it down as a descriptor, which needs no right to them.
    private const string DescriptorPath = "/proc/self/fd/9";
    private const string AsAccount =
        """exec 9<"$1"; ids=$2; shift 2; exec setpriv --reuid="${ids%:*}" --regid="${ids#*:}" --clear-groups "$@" """;

    private static readonly string Extension = OperatingSystem.IsWindows() ? ".exe" : "";

    private readonly string _binaries;
    private readonly string _directory;
    private readonly string? _account;

    public PostgresPrograms(string directory, int? majorVersion)
    {
        _directory = directory;
        _binaries = FindBinaries(majorVersion);
        if (Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows())
        {
            _account = OperatingSystem.IsLinux()
                ? ChooseAccount(directory)
                : throw Failed("PostgreSQL does not run as root. Start Tandem without sudo.");
        }
    }

    public static TandemException Failed(string message) => new(ErrorCodes.ClusterFailed, message);

    /// <summary>The path by which the programs reach a file or folder of the cluster.</summary>
    public string PathOf(string name) => Path.Combine(_account is null ? _directory : DescriptorPath, name);

    /// <summary>Hands the cluster's files to the account that runs it.</summary>
    public void TakeOwnership()
    {
        if (_account is not null && Execute("chown", ["-R", _account, _directory]) is { ExitCode: not 0 } result)
        {
            throw Failed($"Cannot hand {_directory} to the account '{_account}': {result.Output}");
        }
    }

    public (int ExitCode, string Output) Run(string program, params string[] arguments)
    {
        var path = Path.Combine(_binaries, program + Extension);
        return _account is null
            ? Execute(path, arguments)
            : Execute("/bin/sh", ["-c", AsAccount, "sh", _directory, _account, path, .. arguments]);
    }

    // As "uid:gid". A folder that a user owns stays theirs, so one command under sudo does not lock them out.
    private static string ChooseAccount(string directory)
    {
        var owner = Execute(
            "stat",
            ["-c", "%u:%g", Directory.Exists(directory) ? directory : Path.GetDirectoryName(directory)!]
        );
        var standIn = Execute("id", ["postgres"]).ExitCode == 0 ? "postgres" : "nobody";
        return owner is { ExitCode: 0, Output: not ['0', ':', ..] }
            ? owner.Output
            : $"{Execute("id", ["-u", standIn]).Output}:{Execute("id", ["-g", standIn]).Output}";
    }

    private static (int ExitCode, string Output) Execute(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetPathRoot(Environment.CurrentDirectory),
        };

        // PGPORT and its kin belong to the user's own cluster. The rest of the environment may hold Tandem's secrets.
        foreach (
            var name in start
                .Environment.Keys.Where(name =>
                    name.StartsWith("PG", StringComparison.Ordinal) || SecretNames.IsSecret(name)
                )
                .ToList()
        )
        {
            start.Environment.Remove(name);
        }

        start.Environment["LC_ALL"] = "C";
        try
        {
            using var process = Process.Start(start)!;
            var output = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            process.WaitForExit();

            // On Windows the server inherits pg_ctl's pipes, so they stay open after pg_ctl has ended.
            var text = output.Wait(TimeSpan.FromSeconds(OperatingSystem.IsWindows() ? 1 : 30))
                ? new StringBuilder().AppendJoin(' ', output.Result).ToString()
                : "";
            return (process.ExitCode, text.Trim());
        }
        catch (Win32Exception exception)
        {
            throw Failed($"Cannot run {program}: {exception.Message}");
        }
    }

    private static string FindBinaries(int? majorVersion)
    {
        (string Parent, string Pattern)[] homes =
        [
            ("/usr/lib/postgresql", "*"),
            ("/usr", "pgsql-*"),
            ("/usr/libexec", "postgresql*"),
            ("/opt/homebrew/opt", "postgresql*"),
            ("/usr/local/opt", "postgresql*"),
            ("/home/linuxbrew/.linuxbrew/opt", "postgresql*"),
            (Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles), "PostgreSQL"), "*"),
        ];
        var installed = homes
            .Where(home => Directory.Exists(home.Parent))
            .SelectMany(home =>
                Directory.GetDirectories(home.Parent, home.Pattern).OrderDescending(StringComparer.Ordinal)
            )
            .SelectMany(home => new[] { Path.Combine(home, "bin"), home });
        return (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Concat(installed)
            .Where(folder =>
                File.Exists(Path.Combine(folder, "initdb" + Extension))
                && File.Exists(Path.Combine(folder, "postgres" + Extension))
            )
            .FirstOrDefault(folder =>
                majorVersion is null ? MajorVersionOf(folder) >= 14 : MajorVersionOf(folder) == majorVersion
            )
            ?? throw Failed(
                majorVersion is null
                    ? "PostgreSQL 14 or later is not installed. Install it (apt-get install postgresql, dnf install postgresql-server, brew install postgresql@17 or winget install PostgreSQL.PostgreSQL.17), or set ConnectionStrings:Postgres."
                    : $"The data folder was created by PostgreSQL {majorVersion}, which is not installed. Install that version."
            );
    }

    // The program prints "postgres (PostgreSQL) 15.18 (Debian …)".
    private static long? MajorVersionOf(string folder) =>
        Execute(Path.Combine(folder, "postgres" + Extension), ["--version"]).Output.Split(' ')
            is [_, _, var version, ..]
            ? Numbers.ParseId(string.Concat(version.TakeWhile(char.IsAsciiDigit)))
            : null;
}
