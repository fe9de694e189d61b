using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>
/// Reads and changes documents in the scope's <see cref="UnitOfWork"/>. A write locks its document until the commit, and
/// obeys the same rules and middleware as one over REST. A path is dotted or a JSON Pointer.
/// </summary>
public interface IState
{
    /// <summary>The value at a path, or <paramref name="fallback"/> if the document or the path is missing.</summary>
    Task<T?> GetAsync<T>(string key, string? path = null, T? fallback = default);

    /// <summary>The document, or one of its kept versions. Null if there is none.</summary>
    Task<StateDocument?> FindAsync(string key, long? version = null);

    /// <summary>Keys in order, from the one that follows <paramref name="after"/>.</summary>
    Task<IReadOnlyList<string>> ListAsync(string prefix = "", string? after = null, int limit = 100);

    /// <summary>The kept versions, newest first.</summary>
    Task<IReadOnlyList<StateVersion>> HistoryAsync(string key, int limit = 100);

    /// <summary>Writes the document, or the value at a path.</summary>
    Task<StateDocument> SetAsync(string key, object? value, string? path = null, WriteOptions? options = null);

    /// <summary>Replaces a value by what a function makes of it. The function runs once, under the lock.</summary>
    Task<StateDocument> UpdateAsync<T>(string key, Func<T?, T> change, string? path = null, WriteOptions? options = null);

    /// <summary>Applies an atomic action, which creates what is missing.</summary>
    Task<StateDocument> ApplyAsync(string key, StateAction action, string? path = null, object? value = null, WriteOptions? options = null);

    /// <summary>Applies a JSON Patch, which is an array, or a merge patch, which is anything else.</summary>
    Task<StateDocument> PatchAsync(string key, object patch, WriteOptions? options = null);

    /// <summary>Writes a kept version's value as a new version.</summary>
    Task<StateDocument> RestoreAsync(string key, long version, WriteOptions? options = null);

    /// <summary>Deletes the document, or the value at a path, and returns whether there was one.</summary>
    Task<bool> DeleteAsync(string key, string? path = null, WriteOptions? options = null);

    /// <summary>Locks documents in one order. Call it before changing several, so that two such units cannot deadlock.</summary>
    Task LockAsync(params IEnumerable<string> keys);
}

/// <summary>The atomic actions.</summary>
public enum StateAction
{
    /// <summary>Writes the value.</summary>
    Set,

    /// <summary>Adds the value, or 1, exactly.</summary>
    Increment,

    /// <summary>Subtracts the value, or 1, exactly.</summary>
    Decrement,

    /// <summary>Turns a boolean over. A missing one becomes true.</summary>
    Toggle,

    /// <summary>Adds the value to the end of an array.</summary>
    Append,

    /// <summary>Takes every item that equals the value out of an array. Without a value it removes the path.</summary>
    Remove,

    /// <summary>Goes back to the rule's initial value.</summary>
    Reset,
}

/// <summary>The terms of one write.</summary>
public sealed record WriteOptions
{
    /// <summary>The write fails with STATE001 unless the document is at this version. 0 stands for a missing document.</summary>
    public long? IfVersion { get; init; }

    /// <summary>The document is deleted after this long.</summary>
    public TimeSpan? Ttl { get; init; }
}

/// <summary>A document at one version.</summary>
public sealed record StateDocument(string Key, long Version, JsonNode? Value)
{
    internal bool IsNew { get; init; }

    internal ValueJson Values { get; init; } = ValueJson.Default;

    /// <summary>The value at a path as a type, or its default if the path is missing.</summary>
    public T? Get<T>(string? path = null) => DocumentPath.Require(path, nameof(path)).TryGet(Value, out var value) ? Convert<T>(value, Values) : default;

    internal static T? Convert<T>(JsonNode? value, ValueJson values)
    {
        try
        {
            return value is null ? default : value.Deserialize<T>(values.Stored);
        }
        catch (JsonException exception)
        {
            throw new TandemException(ErrorCodes.StateConflict, $"The stored value does not fit {typeof(T).Name} at {exception.Path}.", exception);
        }
    }
}

/// <summary>An entry of a document's history.</summary>
public sealed record StateVersion(long Version, DateTimeOffset UpdatedAt, JsonNode? Value, bool Deleted)
{
    internal static StateVersion From(PastState past) => new(past.Version, past.UpdatedAt, past.Value is null ? null : TandemJson.Node(past.Value), past.Value is null);
}
