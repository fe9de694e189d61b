namespace Tandem.Data;

/// <summary>The stages of an upload. These words are stored, and appear in <see cref="UploadStore"/>'s SQL.</summary>
internal static class UploadStatus
{
    public const string Receiving = "receiving";
    public const string Quarantined = "quarantined";
    public const string Clean = "clean";
    public const string Rejected = "rejected";
}
