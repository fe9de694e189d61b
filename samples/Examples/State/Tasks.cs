using Tandem.Host;
using Tandem.Jobs;

// begin-snippet: state-lock
public class Warehouses(IState state)
{
    public async Task MoveAsync(string sku, string fromKey, string toKey)
    {
        await state.LockAsync(fromKey, toKey);
        await state.ApplyAsync(fromKey, StateAction.Decrement, path: sku);
        await state.ApplyAsync(toKey, StateAction.Increment, path: sku);
    }
}

// end-snippet

// begin-snippet: state-react
public class InvoiceWatcher
{
    [OnEvent("invoice.*", Delivery = Delivery.AfterCommit)]
    public void LogWrite(StateChanged change) => Console.WriteLine($"{change.Key} is at version {change.Version}");

    [OnEvent]
    public void WatchPayments(ApplicationStarted started, EventBus bus)
    {
        // Dispose the result to stop watching.
        bus.OnPathChange<bool>("invoice.*", "paid", change =>
        {
            Console.WriteLine($"{change.Key}: paid went from {change.Old} to {change.New}");
            return Task.CompletedTask;
        });
    }
}
// end-snippet
