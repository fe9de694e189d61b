using System.Diagnostics;

namespace Tandem.Tests;

/// <summary>Holds a <see cref="Ledger"/> against what the cluster has stored.</summary>
internal sealed class Audit(Api api, TestDatabase database, Ledger ledger)
{
    private readonly List<Breach> _breaches = [];
    private long _lastJob;

    /// <summary>Waits for the background work to catch up, and returns what is still wrong when patience ends.</summary>
    public async Task<List<Breach>> SettleAsync()
    {
        var watch = Stopwatch.StartNew();
        var calls = ledger.PollCalls.ToDictionary();
        _lastJob = await database.ScalarAsync<long>("SELECT max(id) FROM hangfire.job");
        await Eventually(
            () =>
                Workload.Polls.Keys.All(poll =>
                    ledger.PollCalls.GetValueOrDefault(poll) > calls.GetValueOrDefault(poll)
                ),
            "every poll to run on"
        );
        while (await RunAsync() is [_, ..] && watch.Elapsed < Patience)
        {
            await Task.Delay(500);
        }

        return [.. _breaches];
    }

    public async Task<List<Breach>> RunAsync()
    {
        _breaches.Clear();
        var history = await HistoryAsync();
        await CheckOrdersAsync(history);
        await CheckJobsAsync();
        await CheckVotesAsync();
        await CheckTimetablesAsync();
        await CheckErrorsAsync();
        foreach (var seen in ledger.Seen.Select(seen => seen.ToList()))
        {
            Expect(
                Promise.NoSilentGap,
                seen.SequenceEqual(history),
                $"A subscriber saw {seen.Count} of {history.Count} events, and parts from the log after {seen.Zip(history).TakeWhile(pair => pair.First == pair.Second).Count()}."
            );
        }

        return [.. _breaches];
    }

    private void Expect(Promise promise, bool holds, string otherwise) =>
        _breaches.AddRange(holds ? [] : [new(promise, otherwise)]);

    private async Task<List<long>> HistoryAsync()
    {
        List<long> orders = [];
        for (var path = "/api/events?name=order&limit=1000"; path is not null; )
        {
            var page = (await api.GetAsync(path)).Is(200);
            orders.AddRange(page.Items.Select(item => (long)item!["data"]!));
            path =
                page["next"] is { } next && page.Items.Count > 0
                    ? $"/api/events?name=order&limit=1000&after={next}"
                    : null;
        }

        return orders;
    }

    private async Task CheckOrdersAsync(List<long> history)
    {
        var documents = (
            await database.Sql.QueryAsync<(long, int)>(
                "SELECT substr(key, 7)::bigint, value::integer FROM tandem.state WHERE key LIKE 'order.%'"
            )
        ).ToDictionary();
        var jobs = (
            await database.Sql.QueryAsync<(long Order, string Id, string State)>(
                "SELECT (((arguments ->> 1)::json #>> '{}')::json ->> 'number')::bigint, id::text, statename FROM hangfire.job WHERE arguments::text LIKE '%INTO shipment%'"
            )
        ).ToLookup(job => job.Order);
        var events = history.ToLookup(order => order);
        var shipments = (await database.Sql.QueryAsync<long>("SELECT n FROM shipment")).ToLookup(order => order);
        foreach (
            var order in documents
                .Keys.Union(history)
                .Union(jobs.Select(job => job.Key))
                .Union(shipments.Select(shipment => shipment.Key))
        )
        {
            var parts = (
                Documents: documents.GetValueOrDefault(order),
                Events: events[order].Count(),
                Jobs: jobs[order].Count()
            );
            Expect(Promise.OneCommit, parts == (1, 1, 1), $"Order {order} has {parts} documents, events and jobs.");
            Expect(
                Promise.OneCommit,
                shipments[order].Count() == jobs[order].Count(job => job.State == "Succeeded"),
                $"Order {order} was shipped {shipments[order].Count()} times."
            );
            Expect(
                Promise.Durable,
                jobs[order].All(job => job.State == "Succeeded"),
                $"The job of order {order} is {jobs[order].FirstOrDefault()}."
            );
        }

        var totals = (
            Sold: (await api.GetAsync("/api/state/sold")).Text,
            Rung: (await api.ReadAsync("till:main"))["state.count"]
        );
        Expect(
            Promise.OneCommit,
            totals == ($"{documents.Count}", $"{documents.Count}"),
            $"The totals are {totals} for {documents.Count} orders."
        );
        foreach (var (order, told) in ledger.Orders)
        {
            Expect(
                Promise.Durable,
                documents.ContainsKey(order) && jobs[order].Any(job => job.Id == told),
                $"Order {order} was acknowledged with job {told}, and one of them is gone."
            );
        }
    }

    private async Task CheckJobsAsync()
    {
        var unfinished = await database.Sql.QueryAsync<(long, string)>(
            "SELECT id, statename FROM hangfire.job WHERE id <= @_lastJob AND coalesce(statename, '') NOT IN ('Succeeded', 'Failed', 'Deleted')",
            new { _lastJob }
        );
        Expect(
            Promise.Durable,
            unfinished.Count == 0,
            $"{unfinished.Count} jobs of any kind have not finished, such as {unfinished.FirstOrDefault()}."
        );
    }

    private async Task CheckVotesAsync()
    {
        var told = ledger.Votes.OfType<long>().ToList();
        var total = Numbers.ParseId((await api.GetAsync("/api/state/votes")).Text);
        Expect(
            Promise.Durable,
            told.Distinct().Count() == told.Count,
            "Two votes were told the same total, so one was lost."
        );
        Expect(
            Promise.Durable,
            total >= told.Max() && total <= ledger.Votes.Count,
            $"There are {total} votes, of {ledger.Votes.Count} sent and {told.Count} acknowledged."
        );
    }

    private async Task CheckTimetablesAsync()
    {
        Expect(
            Promise.OncePerCluster,
            ledger.Overlaps.IsEmpty,
            $"Polls overlapped: {string.Join(", ", ledger.Overlaps.Take(5))}."
        );
        foreach (var (poll, interval) in Workload.Polls)
        {
            Expect(
                Promise.OncePerCluster,
                ledger.PollCalls[poll] <= 1 + ledger.Faults + (ledger.Clock.Elapsed / interval),
                $"The poll {poll} ran {ledger.PollCalls[poll]} times in {ledger.Clock.Elapsed}."
            );
        }

        var ticks = await database.CountAsync("tandem.job WHERE queue = 'ticks'");
        Expect(
            Promise.OncePerCluster,
            ticks > 0 && ticks <= 1 + ledger.Clock.Elapsed.TotalSeconds,
            $"The schedule fired {ticks} times in {ledger.Clock.Elapsed}."
        );
    }

    private async Task CheckErrorsAsync()
    {
        var stored = await database.Sql.QueryAsync<Guid>(
            "SELECT id FROM tandem.error_event WHERE report::json ->> 'service' = 'client'"
        );
        var missing = ledger.Reports.OfType<Guid>().Except(stored).Count();
        Expect(
            Promise.Durable,
            missing == 0 && stored.Count <= ledger.Reports.Count,
            $"{missing} acknowledged reports are missing, and {stored.Count} of {ledger.Reports.Count} are stored."
        );
        var counted = await CountedAsync("service=client");
        Expect(
            Promise.NoSilentFailure,
            counted == stored.Count,
            $"The inbox counts {counted} of {stored.Count} reports."
        );

        var failed = 0;
        foreach (
            var id in await database.Sql.QueryAsync<long>(
                "SELECT DISTINCT jobid FROM hangfire.state JOIN tandem.job ON job.id = jobid WHERE queue = 'shipping' AND name = 'Scheduled'"
            )
        )
        {
            failed += (await api.JobAsync(Numbers.Text(id)))
                .Attempts("error.message")
                .Count(message => message.Contains(Workload.JobFailure, StringComparison.Ordinal));
        }

        counted = await CountedAsync($"q={Uri.EscapeDataString(Workload.JobFailure)}");
        Expect(
            Promise.NoSilentFailure,
            failed > 0 && counted == failed,
            $"The inbox counts {counted} of {failed} failed attempts."
        );
    }

    private async Task<long> CountedAsync(string query) =>
        (await api.GetAsync($"/api/errors/patterns?{query}")).Is(200).Items.Sum(pattern => (long)pattern!["count"]!);
}
