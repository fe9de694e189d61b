namespace Tandem.Jobs;

/// <summary>A job's progress in its row. This is a stored format.</summary>
/// <param name="Percent">From 0 to 100.</param>
/// <param name="Message">With its secrets masked.</param>
/// <param name="Sealed">The whole progress, encrypted, if its message has secrets.</param>
internal sealed record StoredProgress(double Percent, string? Message, string? Sealed)
{
    public static string Write(JobProgress progress, SecretVault vault)
    {
        var (visible, sealedJson) = vault.Seal(TandemJson.Write(progress));
        if (sealedJson is null)
        {
            return visible;
        }

        var masked = TandemJson.Read<StoredProgress>(visible);
        return TandemJson.Write(masked with { Sealed = sealedJson });
    }

    /// <summary>Returns the JSON of a <see cref="JobProgress"/>, masked and sealed.</summary>
    public static SealedJson Read(string json)
    {
        var stored = TandemJson.Read<StoredProgress>(json);
        var masked = new JobProgress(stored.Percent, stored.Message);
        return new SealedJson(TandemJson.Write(masked), stored.Sealed);
    }
}
