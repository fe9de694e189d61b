using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

internal sealed class StateClient(
    UnitOfWork work,
    Database database,
    StateWriter writer,
    Limits limits,
    ValueJson values
) : IState
{
    public async Task<T?> GetAsync<T>(string key, string? path = null, T? fallback = default) =>
        await FindAsync(key) is { } document && PathOf(path).TryGet(document.Value, out var value)
            ? StateDocument.Convert<T>(value, values)
            : fallback;

    public async Task<StateDocument?> FindAsync(string key, long? version = null)
    {
        Names.Require(key, nameof(key));
        var row = version is not null
            ? await StateStore.FindVersionAsync(await ReaderAsync(), key, version.Value)
            : work.PendingOrNull<StateLocks>()?[key]?.Current
                ?? await StateStore.FindAsync(work.HasWork ? work : database, key);
        return row?.Value is null ? null : new(key, row.Version, TandemJson.Node(row.Value)) { Values = values };
    }

    public async Task<IReadOnlyList<string>> ListAsync(string prefix = "", string? after = null, int limit = 100) =>
        (
            await StateStore.ListAsync(
                await ReaderAsync(),
                prefix,
                ["*"],
                new(Checked(limit), after is null ? null : PageRequest.Encode(after))
            )
        )
            .Select(row => row.Key)
            .Items;

    public async Task<IReadOnlyList<StateVersion>> HistoryAsync(string key, int limit = 100) =>
        (
            await StateStore.HistoryAsync(
                await ReaderAsync(),
                Names.Require(key, nameof(key)),
                long.MaxValue,
                Checked(limit)
            )
        ).ConvertAll(StateVersion.From);

    public Task<StateDocument> SetAsync(string key, object? value, string? path = null, WriteOptions? options = null) =>
        ApplyAsync(key, StateAction.Set, path, value, options);

    public Task<StateDocument> UpdateAsync<T>(
        string key,
        Func<T?, T> change,
        string? path = null,
        WriteOptions? options = null
    )
    {
        var place = PathOf(path);
        return WriteAsync(key, options, new(place, (draft, _) =>
            {
                place.TryGet(draft.Value, out var current);
                return Draft.Of(
                    place.Set(draft.Value, values.ToNode(change(StateDocument.Convert<T>(current, values))))
                );
            }));
    }

    public Task<StateDocument> ApplyAsync(
        string key,
        StateAction action,
        string? path = null,
        object? value = null,
        WriteOptions? options = null
    ) =>
        WriteAsync(
            key,
            options,
            StateEdits.For(
                action,
                PathOf(path),
                value is null && action is not (StateAction.Set or StateAction.Append)
                    ? default
                    : values.ToElement(value)
            )
        );

    public Task<StateDocument> PatchAsync(string key, object patch, WriteOptions? options = null) =>
        WriteAsync(
            key,
            options,
            values.ToElement(patch) is { ValueKind: JsonValueKind.Array } operations
                ? StateEdits.Patch(key, operations, limits)
                : StateEdits.Merge(values.ToElement(patch))
        );

    public async Task<StateDocument> RestoreAsync(string key, long version, WriteOptions? options = null) =>
        await WriteAsync(key, options, StateEdits.Replace(await RequireVersionAsync(key, version)));

    public async Task<bool> DeleteAsync(string key, string? path = null, WriteOptions? options = null)
    {
        await LockAsync(key);
        if (await FindAsync(key) is { } document && PathOf(path).TryGet(document.Value, out _))
        {
            await WriteAsync(key, options, StateEdits.Delete(key, PathOf(path)));
            return true;
        }

        Precondition.Of(options?.IfVersion).Check((await StateLocks.TakeAsync(work, key))[key]!.Current);
        return false;
    }

    public async Task LockAsync(params IEnumerable<string> keys) =>
        await StateLocks.TakeAsync(work, keys.Select(key => Names.Require(key, nameof(key))));

    public async Task<JsonNode?> RequireVersionAsync(string key, long version) =>
        (await FindAsync(key, version) ?? throw NoSuchVersion(key, version)).Value;

    public static TandemException NoSuchVersion(string key, long version) =>
        new(
            ErrorCodes.NotFound,
            $"The document '{key}' has no version {version} that is still kept. Its history lists those that are."
        );

    private static DocumentPath PathOf(string? path) => DocumentPath.Require(path, nameof(path));

    private static int Checked(int limit) =>
        Numbers.RangeProblem(limit, 1, PageRequest.MostItems) is { } problem
            ? throw FieldErrors.Single(nameof(limit), problem)
            : limit;

    private async Task<StateDocument> WriteAsync(string key, WriteOptions? options, StateEdit edit)
    {
        var conditional = edit with { Expected = Precondition.Of(options?.IfVersion), Ttl = options?.Ttl };
        var written = await writer.ChangeAsync(Names.Require(key, nameof(key)), conditional);
        return written with { Values = values };
    }

    // Reading opens no transaction, but sees the one that is open.
    private async ValueTask<ISqlSession> ReaderAsync()
    {
        await work.FlushAsync<StateLocks>();
        return work.HasWork ? work : database;
    }
}
