using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>
/// The <see cref="IState"/> of a scope, which turns the app's values into edits for <see cref="StateWriter"/>.
/// </summary>
internal sealed class StateClient(
    UnitOfWork work,
    Database database,
    StateWriter writer,
    Limits limits,
    ValueJson values
) : IState
{
    // Reading opens no transaction, but sees the one that is open.
    private ISqlSession ReadSession => work.HasWork ? work : database;

    // The unit has not changed such a document. But if it has seen changes of its group, it must see the rest of them.
    private ISqlSession SessionForUnlockedKey =>
        work.IsInTransaction || work.Locks.Member is { Predecessors.Count: > 0 } ? work : database;

    public async Task<T?> GetAsync<T>(string key, string? path = null, T? fallback = default)
    {
        var document = await FindAsync(key);
        if (document is null || !ParsePath(path).TryGet(document.Value, out var value))
        {
            return fallback;
        }

        return StateDocument.Convert<T>(value, values);
    }

    public async Task<StateDocument?> FindAsync(string key, long? version = null)
    {
        Names.Require(key, nameof(key));
        StateRow? row;
        if (version is null)
        {
            // A locked document may have changes that have not been sent yet.
            row = StateLocks.FindLocked(work, key) ?? await StateStore.FindAsync(SessionForUnlockedKey, key);
        }
        else
        {
            var session = await FlushForReadAsync();
            row = await StateStore.FindVersionAsync(session, key, version.Value);
        }

        if (row?.Value is null)
        {
            return null;
        }

        return new StateDocument(key, row.Version, TandemJson.ParseNode(row.Value)) { Values = values };
    }

    public async Task<IReadOnlyList<string>> ListAsync(string prefix = "", string? after = null, int limit = 100)
    {
        var session = await FlushForReadAsync();
        CheckLimit(limit);

        var cursor = after is null ? null : PageRequest.EncodeCursor(after);
        var page = await StateStore.ListAsync(
            session,
            prefix,
            readablePatterns: ["*"],
            withValues: false,
            new PageRequest(limit, cursor)
        );
        return page.Select(row => row.Key).Items;
    }

    public async Task<IReadOnlyList<StateVersion>> HistoryAsync(string key, int limit = 100)
    {
        var session = await FlushForReadAsync();
        Names.Require(key, nameof(key));
        CheckLimit(limit);

        var history = await StateStore.HistoryAsync(session, key, maxVersion: long.MaxValue, limit);
        return history.ConvertAll(StateVersion.From);
    }

    public Task<StateDocument> SetAsync(string key, object? value, string? path = null, WriteOptions? options = null) =>
        ApplyAsync(key, StateAction.Set, path, value, options);

    public Task<StateDocument> UpdateAsync<T>(
        string key,
        Func<T?, T> change,
        string? path = null,
        WriteOptions? options = null
    )
    {
        var target = ParsePath(path);
        return WriteAsync(key, options, new StateEdit(target, (draft, _) => Update(draft)));

        Draft Update(Draft draft)
        {
            target.TryGet(draft.Value, out var current);
            var changed = change(StateDocument.Convert<T>(current, values));
            return Draft.Of(target.Set(draft.Value, values.ToNode(changed)));
        }
    }

    public Task<StateDocument> ApplyAsync(
        string key,
        StateAction action,
        string? path = null,
        object? value = null,
        WriteOptions? options = null
    )
    {
        var target = ParsePath(path);

        // Set and Append take null as JSON's null. For the other actions it means that there is no value.
        var hasValue = value is not null || action is StateAction.Set or StateAction.Append;
        var json = hasValue ? values.ToElement(value) : default;
        return WriteAsync(key, options, StateEdits.For(action, target, json));
    }

    public Task<StateDocument> PatchAsync(string key, object patch, WriteOptions? options = null)
    {
        var json = values.ToElement(patch);
        var edit = json.ValueKind == JsonValueKind.Array ? StateEdits.Patch(key, json, limits) : StateEdits.Merge(json);
        return WriteAsync(key, options, edit);
    }

    public async Task<StateDocument> RestoreAsync(string key, long version, WriteOptions? options = null)
    {
        var value = await RequireVersionAsync(key, version);
        return await WriteAsync(key, options, StateEdits.Restore(value));
    }

    public async Task<bool> DeleteAsync(string key, string? path = null, WriteOptions? options = null)
    {
        await LockAsync(key);
        var document = await FindAsync(key);
        if (document is not null && ParsePath(path).TryGet(document.Value, out _))
        {
            await WriteAsync(key, options, StateEdits.Delete(key, ParsePath(path)));
            return true;
        }

        // There is nothing to delete, but a wrong IfVersion must still fail.
        var locks = await StateLocks.TakeAsync(work, key);
        Precondition.Of(options?.IfVersion).Check(locks[key].Current);
        return false;
    }

    public async Task LockAsync(params IEnumerable<string> keys) =>
        await StateLocks.TakeAsync(work, keys.Select(key => Names.Require(key, nameof(key))));

    /// <summary>The value of a kept version.</summary>
    public async Task<JsonNode?> RequireVersionAsync(string key, long version)
    {
        var document = await FindAsync(key, version) ?? throw StateErrors.NoSuchVersion(key, version);
        return document.Value;
    }

    private static DocumentPath ParsePath(string? path) => DocumentPath.Require(path, nameof(path));

    private static void CheckLimit(int limit)
    {
        if (Numbers.FindRangeError(limit, 1, PageRequest.MaxLimit) is { } error)
        {
            throw FieldErrors.Single(nameof(limit), error);
        }
    }

    private async Task<StateDocument> WriteAsync(string key, WriteOptions? options, StateEdit edit)
    {
        Names.Require(key, nameof(key));
        var editWithOptions = edit with { Expected = Precondition.Of(options?.IfVersion), Ttl = options?.Ttl };
        var written = await writer.ChangeAsync(key, editWithOptions);
        return written with { Values = values };
    }

    /// <summary>Returns a session whose SQL sees the changes that this unit has so far made only in memory.</summary>
    private async ValueTask<ISqlSession> FlushForReadAsync()
    {
        await work.FlushAsync<StateLocks>();
        return ReadSession;
    }
}
