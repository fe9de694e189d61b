namespace Tandem.Tests;

/// <param name="Release">The release that writes, or wrote, the database.</param>
/// <param name="Database">That database.</param>
/// <param name="Outside">The server that its jobs and polls call.</param>
/// <param name="Notes">What the release's clients kept: ids, keys, cookies, cursors and replies.</param>
internal sealed record UpgradeScene(Release Release, TestDatabase Database, OutsideWorld Outside, JsonObject Notes);
