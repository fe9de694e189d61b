using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

internal static class StateRuleRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var rules = app.MapGroup("/api/state-rules").WithTags("State").Needs(Permissions.Admin);
        rules.MapGet("", ListAsync).WithSummary("List the rules that were defined here");
        rules.MapGet("/{pattern}", GetAsync).WithSummary("Read a rule");
        rules
            .MapPut("/{pattern}", PutAsync)
            .Answers(200, 201)
            .WithSummary("Define the rule for the keys that match a pattern");
        rules.MapDelete("/{pattern}", DeleteAsync).WithSummary("Delete a rule");
    }

    private static async Task<Reply<Page<StateRuleDefinition>>> ListAsync(
        [AsParameters] Paging paging,
        Database database
    ) =>
        ((PageRequest)paging)
            .Of((await StateRuleStore.ReadAllAsync(database)).Definitions, rule => rule.Key)
            .Select(rule => TandemJson.Read<StateRuleDefinition>(rule.Value));

    private static async Task<Reply<StateRuleDefinition>> GetAsync(string pattern, Database database) =>
        TandemJson.Read<StateRuleDefinition>(
            (await StateRuleStore.ReadAllAsync(database)).Definitions.GetValueOrDefault(pattern)
                ?? throw TandemException.NotFound("state rule", pattern)
        );

    private static async Task<Reply<StateRuleDefinition>> PutAsync(
        string pattern,
        Body<StateRuleDefinition> body,
        StateRules rules,
        UnitOfWork work
    ) => Reply.Saved(body.Value with { Pattern = pattern }, await rules.SaveAsync(work, pattern, body.Value));

    private static async Task<NoContent> DeleteAsync(string pattern, UnitOfWork work)
    {
        await StateRuleStore.ReviseAsync(work);
        return await StateRuleStore.DeleteAsync(work, pattern)
            ? TypedResults.NoContent()
            : throw TandemException.NotFound("state rule", pattern);
    }
}
