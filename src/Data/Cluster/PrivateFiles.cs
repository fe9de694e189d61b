namespace Tandem.Data;

/// <summary>Files in the data folder: secrets that only their owner can read, and locks between processes.</summary>
internal static class PrivateFiles
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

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
            file.Write(System.Text.Encoding.UTF8.GetBytes(text));
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);
    }

    /// <summary>Takes a lock that the system frees when the process dies, or returns null if another holds it.</summary>
    public static FileStream? TryLock(string path, bool exclusive)
    {
        try
        {
            return new FileStream(
                path,
                FileMode.OpenOrCreate,
                FileAccess.Read,
                exclusive ? FileShare.None : FileShare.Read
            );
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    public static FileStream Lock(string path, bool exclusive)
    {
        FileStream? held = null;
        return SpinWait.SpinUntil(() => (held = TryLock(path, exclusive)) is not null, TimeSpan.FromMinutes(6))
            ? held!
            : throw PostgresPrograms.Failed($"Another process has held {path} for minutes.");
    }
}
