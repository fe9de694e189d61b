using System.Text.Json;

namespace Tandem.Host;

/// <summary>An item of an envelope that the inbox may keep: an event, or else a cron job's check-in.</summary>
internal readonly record struct SentryItem(JsonElement Json, bool IsCheckIn = false);
