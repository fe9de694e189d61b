using Tandem.Host;
using Tandem.Jobs;

// begin-snippet: polls-control
public class ExchangeRates(IPolls polls)
{
    public async Task<decimal> ToDollarsAsync(decimal euros) => euros * await polls.GetValueAsync<decimal>("usd");

    public async Task PauseAsync() => await polls.SetEnabledAsync("usd", false);

    [OnEvent("usd")]
    public void LogRun(PollExecuted run) => Console.WriteLine($"{run.Id} ran and returned {run.Value}");
}

// end-snippet

// begin-snippet: polls-sql
public static class OrderPolls
{
    // Declares the poll config.open-orders.
    public static void MapOrderPolls(this WebApplication app) =>
        app.MapSqlPoll("open-orders", "SELECT count(*) AS n FROM orders", select: "0.n").Every("5s");
}
// end-snippet
