namespace Tandem.Data;

/// <summary>These words are stored.</summary>
internal static class UploadStatus
{
    public const string Receiving = "receiving";
    public const string Quarantined = "quarantined";
    public const string Clean = "clean";
    public const string Rejected = "rejected";
}
