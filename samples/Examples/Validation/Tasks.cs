using Tandem.Host;

// begin-snippet: validation-custom
public static class CustomRules
{
    public static void Add(TandemBuilder tandem)
    {
        tandem.AddValidationRule("even", rule => (int)rule.Value! % 2 == 0, "Must be even.");
        tandem.AddValidationRule("unclaimed", IsUnclaimedAsync, "This name is taken.");
    }

    private static async Task<bool> IsUnclaimedAsync(RuleContext rule)
    {
        var state = rule.Services.GetRequiredService<IState>();
        return await state.FindAsync($"user.{rule.Value}") is null;
    }
}

// end-snippet

// begin-snippet: validation-check
public class ContactImport(Validation validation)
{
    public async Task CheckAsync(object contact)
    {
        var schema = new Schema { ["email"] = ["required", "email"] };
        var report = await validation.CheckAsync(schema, contact);
        report.ThrowIfInvalid(); // Or read report.Valid and report.Errors.
    }
}
// end-snippet
