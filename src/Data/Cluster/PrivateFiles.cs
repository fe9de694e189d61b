using System.Text;

namespace Tandem.Data;

/// <summary>Files in the data folder: secrets that only their owner can read, and locks between processes.</summary>
internal static class PrivateFiles
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    // Longer than another process waits for the server to start while it holds a lock.
    private static readonly TimeSpan LockTimeout = TimeSpan.FromMinutes(6);

    public static void CreateDirectory(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(path);
        }
        else
        {
            Directory.CreateDirectory(path, OwnerOnly | UnixFileMode.UserExecute);
        }
    }

    /// <summary>Writes the whole file or, after a crash, none of it.</summary>
    public static void Write(string path, string text)
    {
        var draft = path + ".new";
        File.Delete(draft);
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = OwnerOnly;
        }

        using (var file = new FileStream(draft, options))
        {
            file.Write(Encoding.UTF8.GetBytes(text));
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);
    }

    /// <summary>
    /// Takes a lock that the system frees when the process dies, or returns null if another holds it.
    /// </summary>
    public static FileStream? TryLock(string path, bool exclusive)
    {
        try
        {
            var sharing = exclusive ? FileShare.None : FileShare.Read;
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, sharing);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    /// <summary>Waits for a lock that the system frees when the process dies.</summary>
    public static FileStream Lock(string path, bool exclusive)
    {
        FileStream? held = null;
        SpinWait.SpinUntil(TryTakeLock, LockTimeout);
        return held ?? throw PostgresPrograms.Failure($"Another process has held {path} for minutes.");

        bool TryTakeLock()
        {
            held = TryLock(path, exclusive);
            return held is not null;
        }
    }
}
