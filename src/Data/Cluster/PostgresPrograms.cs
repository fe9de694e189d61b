namespace Tandem.Data;

/// <summary>Runs PostgreSQL's own programs on one cluster, under an account that PostgreSQL accepts.</summary>
internal sealed class PostgresPrograms
{
    // The account that stands in for root often may not enter the folders above the cluster (/root, or a temporary
    // folder). Root opens the cluster's folder and hands it down as a descriptor, which needs no right to them.
    private const string DescriptorPath = "/proc/self/fd/9";

    // Its arguments are the cluster's folder, the account as "uid:gid", and then the program with its arguments.
    private const string RunAsAccountScript =
        """exec 9<"$1"; ids=$2; shift 2; exec setpriv --reuid="${ids%:*}" --regid="${ids#*:}" --clear-groups "$@" """;

    private readonly string _binaries;
    private readonly string _directory;

    // As "uid:gid". Null unless this process is root, which PostgreSQL refuses to run as.
    private readonly string? _account;

    /// <param name="directory">The cluster's folder.</param>
    /// <param name="majorVersion">The version that created the cluster, or null if it does not exist yet.</param>
    public PostgresPrograms(string directory, int? majorVersion)
    {
        _directory = directory;
        _binaries = PostgresInstallation.FindBinaries(majorVersion);
        if (!Environment.IsPrivilegedProcess || OperatingSystem.IsWindows())
        {
            return;
        }

        if (!OperatingSystem.IsLinux())
        {
            throw Failure("PostgreSQL does not run as root. Start Tandem without sudo.");
        }

        _account = ChooseAccount(directory);
    }

    public static TandemException Failure(string message) => new(ErrorCodes.ClusterFailed, message);

    /// <summary>The path by which the programs reach a file or folder of the cluster.</summary>
    public string PathOf(string name) => Path.Combine(_account is null ? _directory : DescriptorPath, name);

    /// <summary>Hands the cluster's files to the account that runs it.</summary>
    public void TakeOwnership()
    {
        if (_account is null)
        {
            return;
        }

        var (exitCode, output) = ChildProcess.Run("chown", ["-R", _account, _directory]);
        if (exitCode != 0)
        {
            throw Failure($"Cannot hand {_directory} to the account '{_account}': {output}");
        }
    }

    public (int ExitCode, string Output) Run(string program, params string[] arguments)
    {
        var path = PostgresInstallation.PathOf(_binaries, program);
        if (_account is null)
        {
            return ChildProcess.Run(path, arguments);
        }

        return ChildProcess.Run("/bin/sh", ["-c", RunAsAccountScript, "sh", _directory, _account, path, .. arguments]);
    }

    // A folder that a user owns stays theirs, so one command under sudo does not lock them out.
    private static string ChooseAccount(string directory)
    {
        var existingFolder = Directory.Exists(directory) ? directory : Path.GetDirectoryName(directory)!;
        var (exitCode, owner) = ChildProcess.Run("stat", ["-c", "%u:%g", existingFolder]);
        var fallbackUser = ChildProcess.Run("id", ["postgres"]).ExitCode == 0 ? "postgres" : "nobody";

        var isOwnedByRoot = owner.StartsWith("0:", StringComparison.Ordinal);
        if (exitCode == 0 && !isOwnedByRoot)
        {
            return owner;
        }

        var userId = ChildProcess.Run("id", ["-u", fallbackUser]).Output;
        var groupId = ChildProcess.Run("id", ["-g", fallbackUser]).Output;
        return $"{userId}:{groupId}";
    }
}
