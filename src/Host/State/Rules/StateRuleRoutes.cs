using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

internal static class StateRuleRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var rules = app.MapGroup("/api/state-rules").WithTags("State").RequirePermission(Permissions.Admin);
        rules.MapGet("", ListAsync).WithSummary("List the rules that were defined here");
        rules
            .MapGet("/{pattern}", GetAsync)
            .WithMetadata(new ConditionalRoute())
            .Produces(304)
            .WithSummary("Read a rule");
        rules
            .MapPut("/{pattern}", PutAsync)
            .ProducesStatuses(200, 201)
            .WithSummary("Define the rule for the keys that match a pattern");
        rules.MapDelete("/{pattern}", DeleteAsync).WithSummary("Delete a rule");
    }

    private static async Task<Reply<Page<StateRuleDefinition>>> ListAsync(
        [AsParameters] Paging paging,
        StateRuleEditor editor
    ) => await editor.ListAsync(paging);

    private static async Task<Reply<StateRuleDefinition>> GetAsync(string pattern, StateRuleEditor editor)
    {
        var rule = await editor.GetAsync(pattern);
        return new Reply<StateRuleDefinition>(rule) { ETag = EntityTags.OfDefinition(rule), IsCacheable = true };
    }

    private static async Task<Reply<StateRuleDefinition>> PutAsync(
        string pattern,
        Body<StateRuleDefinition> body,
        DefinitionGuard guard,
        StateRuleEditor editor,
        UnitOfWork work
    )
    {
        await CheckConditionAsync(pattern, guard, work);
        var isNew = await editor.SaveAsync(work, pattern, body.Value);
        var rule = body.Value with { Pattern = pattern };
        return Reply.Saved(rule, isNew) with { ETag = EntityTags.OfDefinition(rule) };
    }

    private static async Task<NoContent> DeleteAsync(string pattern, DefinitionGuard guard, UnitOfWork work)
    {
        await CheckConditionAsync(pattern, guard, work);
        await StateRuleEditor.DeleteAsync(work, pattern);
        return TypedResults.NoContent();
    }

    private static Task CheckConditionAsync(string pattern, DefinitionGuard guard, UnitOfWork work) =>
        guard.CheckAsync("state rule", pattern, async () =>
            await StateRuleEditor.FindAsync(work, pattern) is { } rule ? EntityTags.OfDefinition(rule) : null
        );
}
