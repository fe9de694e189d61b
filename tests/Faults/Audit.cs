using System.Diagnostics;

namespace Tandem.Tests;

/// <summary>Compares a <see cref="Ledger"/> with what the cluster has stored, to find broken promises.</summary>
internal sealed class Audit(ApiClient api, TestDatabase database, Ledger ledger)
{
    private static readonly TimeSpan RecheckInterval = TimeSpan.FromMilliseconds(500);

    private readonly List<Violation> _breaches = [];

    // The schedule and the slow poll keep adding jobs, so only those up to this one must have finished.
    private long _lastJobId;

    /// <summary>Waits for the background work to catch up, and returns what is still wrong at the timeout.</summary>
    public async Task<List<Violation>> SettleAsync()
    {
        var watch = Stopwatch.StartNew();
        var earlierCalls = ledger.PollCalls.ToDictionary();
        _lastJobId = await database.ScalarAsync<long>("SELECT max(id) FROM hangfire.job");
        await Eventually(() => Workload.Polls.Keys.All(HasRunAgain), "every poll to run on");

        while (true)
        {
            var breaches = await RunAsync();
            if (breaches.Count == 0 || watch.Elapsed >= TestTimeout)
            {
                return breaches;
            }

            await Task.Delay(RecheckInterval);
        }

        bool HasRunAgain(string poll) =>
            ledger.PollCalls.GetValueOrDefault(poll) > earlierCalls.GetValueOrDefault(poll);
    }

    /// <summary>Checks everything once.</summary>
    public async Task<List<Violation>> RunAsync()
    {
        _breaches.Clear();
        var orderEvents = await ReadOrderEventsAsync();
        await CheckOrdersAsync(orderEvents);
        await CheckJobsAsync();
        await CheckVotesAsync();
        CheckPolls();
        await CheckScheduleAsync();
        await CheckErrorReportsAsync();
        await CheckFailedAttemptsAsync();
        CheckSubscribers(orderEvents);
        return [.. _breaches];
    }

    private void Expect(Promise promise, bool holds, string detail)
    {
        if (!holds)
        {
            _breaches.Add(new Violation(promise, detail));
        }
    }

    // The order number of each "order" event, in the order of the log.
    private async Task<List<long>> ReadOrderEventsAsync()
    {
        const string FirstPage = "/api/events?name=order&limit=1000";
        List<long> orders = [];
        var path = FirstPage;
        while (true)
        {
            var page = (await api.GetAsync(path)).AssertStatus(200);
            orders.AddRange(page.Items.Select(item => (long)item!["data"]!));

            var next = page["next"];
            if (next is null || page.Items.Count == 0)
            {
                return orders;
            }

            path = $"{FirstPage}&after={next}";
        }
    }

    // Each order's document holds the number of times that the order was placed.
    private async Task<Dictionary<long, int>> ReadOrderDocumentsAsync()
    {
        var documents = await database.Sql.QueryAsync<(long Order, int Count)>(
            "SELECT substr(key, 7)::bigint, value::integer FROM tandem.state WHERE key LIKE 'order.%'"
        );
        return documents.ToDictionary();
    }

    private async Task<ILookup<long, ShippingJob>> ReadShippingJobsAsync()
    {
        // The probe is Hangfire's second argument, stored as JSON inside a JSON string.
        var jobs = await database.Sql.QueryAsync<ShippingJob>(
            """
            SELECT (((arguments ->> 1)::json #>> '{}')::json ->> 'number')::bigint AS "order",
                id::text AS id,
                statename AS state
            FROM hangfire.job
            WHERE arguments::text LIKE '%INTO shipment%'
            """
        );
        return jobs.ToLookup(job => job.Order);
    }

    private async Task CheckOrdersAsync(List<long> orderEvents)
    {
        var documents = await ReadOrderDocumentsAsync();
        var jobs = await ReadShippingJobsAsync();
        var shipments = await database.Sql.QueryAsync<long>("SELECT n FROM shipment");
        var eventCounts = orderEvents.CountBy(order => order).ToDictionary();
        var shipmentCounts = shipments.CountBy(order => order).ToDictionary();

        var orders = documents.Keys.Union(orderEvents).Union(jobs.Select(group => group.Key)).Union(shipments);
        foreach (var order in orders)
        {
            var parts = (documents.GetValueOrDefault(order), eventCounts.GetValueOrDefault(order), jobs[order].Count());
            Expect(Promise.OneCommit, parts == (1, 1, 1), $"Order {order} has {parts} documents, events and jobs.");
            CheckShipping(order, [.. jobs[order]], shipmentCounts.GetValueOrDefault(order));
        }

        await CheckTotalsAsync(documents.Count);

        foreach (var (order, jobId) in ledger.Orders)
        {
            var isStored = documents.ContainsKey(order) && jobs[order].Any(job => job.Id == jobId);
            Expect(
                Promise.Durable,
                isStored,
                $"Order {order} was acknowledged with job {jobId}, and one of them is gone."
            );
        }
    }

    private void CheckShipping(long order, List<ShippingJob> jobs, int shipments)
    {
        var succeeded = jobs.Count(job => job.State == "Succeeded");
        Expect(Promise.OneCommit, shipments == succeeded, $"Order {order} was shipped {shipments} times.");
        Expect(Promise.Durable, succeeded == jobs.Count, $"The job of order {order} is {jobs.FirstOrDefault()}.");
    }

    private async Task CheckTotalsAsync(int orderCount)
    {
        var sold = (await api.GetAsync("/api/state/sold")).Text;
        var rung = (await api.ReadAsync("till:main"))["state.count"];
        var expected = $"{orderCount}";
        Expect(
            Promise.OneCommit,
            sold == expected && rung == expected,
            $"The totals are ({sold}, {rung}) for {orderCount} orders."
        );
    }

    private async Task CheckJobsAsync()
    {
        var unfinished = await database.Sql.QueryAsync<(long Id, string State)>(
            """
            SELECT id, statename
            FROM hangfire.job
            WHERE id <= @lastJobId AND coalesce(statename, '') NOT IN ('Succeeded', 'Failed', 'Deleted')
            """,
            new { lastJobId = _lastJobId }
        );
        Expect(
            Promise.Durable,
            unfinished.Count == 0,
            $"{unfinished.Count} jobs of any kind have not finished, such as {unfinished.FirstOrDefault()}."
        );
    }

    private async Task CheckVotesAsync()
    {
        var acknowledged = ledger.Votes.OfType<long>().ToList();
        var total = Numbers.ParseId((await api.GetAsync("/api/state/votes")).Text);
        Expect(
            Promise.Durable,
            acknowledged.Distinct().Count() == acknowledged.Count,
            "Two votes were told the same total, so one was lost."
        );
        Expect(
            Promise.Durable,
            total >= acknowledged.Max() && total <= ledger.Votes.Count,
            $"There are {total} votes, of {ledger.Votes.Count} sent and {acknowledged.Count} acknowledged."
        );
    }

    private void CheckPolls()
    {
        Expect(
            Promise.OncePerCluster,
            ledger.Overlaps.IsEmpty,
            $"Polls overlapped: {string.Join(", ", ledger.Overlaps.Take(5))}."
        );
        foreach (var (poll, interval) in Workload.Polls)
        {
            var calls = ledger.PollCalls[poll];
            var elapsed = ledger.Clock.Elapsed;

            // One call at the start, one again for each fault, and one per interval.
            var maxCalls = 1 + ledger.FaultCount + (elapsed / interval);
            Expect(Promise.OncePerCluster, calls <= maxCalls, $"The poll {poll} ran {calls} times in {elapsed}.");
        }
    }

    private async Task CheckScheduleAsync()
    {
        var ticks = await database.CountAsync("tandem.job WHERE queue = 'ticks'");
        var elapsed = ledger.Clock.Elapsed;
        Expect(
            Promise.OncePerCluster,
            ticks > 0 && ticks <= 1 + elapsed.TotalSeconds,
            $"The schedule fired {ticks} times in {elapsed}."
        );
    }

    private async Task CheckErrorReportsAsync()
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

        var counted = await CountInInboxAsync("service=client");
        Expect(
            Promise.NoSilentFailure,
            counted == stored.Count,
            $"The inbox counts {counted} of {stored.Count} reports."
        );
    }

    private async Task CheckFailedAttemptsAsync()
    {
        var retriedJobIds = await database.Sql.QueryAsync<long>(
            """
            SELECT DISTINCT jobid
            FROM hangfire.state
            JOIN tandem.job ON job.id = jobid
            WHERE queue = 'shipping' AND name = 'Scheduled'
            """
        );
        var failed = 0;
        foreach (var id in retriedJobIds)
        {
            var job = await api.GetJobAsync(Numbers.Format(id));
            var messages = job.Attempts("error.message");
            failed += messages.Count(message => message.Contains(Workload.JobFailure, StringComparison.Ordinal));
        }

        var counted = await CountInInboxAsync($"q={Uri.EscapeDataString(Workload.JobFailure)}");
        Expect(
            Promise.NoSilentFailure,
            failed > 0 && counted == failed,
            $"The inbox counts {counted} of {failed} failed attempts."
        );
    }

    private void CheckSubscribers(List<long> orderEvents)
    {
        foreach (var seenOrders in ledger.SeenOrders)
        {
            var seen = seenOrders.ToList();
            var matching = seen.Zip(orderEvents).TakeWhile(pair => pair.First == pair.Second).Count();
            Expect(
                Promise.NoSilentGap,
                seen.SequenceEqual(orderEvents),
                $"A subscriber saw {seen.Count} of {orderEvents.Count} events, and parts from the log after {matching}."
            );
        }
    }

    private async Task<long> CountInInboxAsync(string query)
    {
        var patterns = await api.GetAsync($"/api/errors/patterns?{query}");
        return patterns.AssertStatus(200).Items.Sum(pattern => (long)pattern!["count"]!);
    }

    private sealed record ShippingJob(long Order, string Id, string State);
}
