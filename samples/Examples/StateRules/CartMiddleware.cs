using Tandem.Host;

public static class CartMiddleware
{
    public static Task CheckAsync(StateChange change)
    {
        if ((bool?)change.Before?["paid"] == true)
        {
            change.Veto("A paid cart cannot change.");
        }

        // The path is read-only for callers, but middleware can write it.
        var edits = (int?)change.Before?["edits"] ?? 0;
        change.Value?["edits"] = edits + 1;
        return Task.CompletedTask;
    }
}
