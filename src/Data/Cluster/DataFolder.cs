namespace Tandem.Data;

/// <summary>The absolute path of <c>Tandem:DataDirectory</c>.</summary>
internal sealed record DataFolder(string Path);
