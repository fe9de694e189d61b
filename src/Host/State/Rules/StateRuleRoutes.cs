using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

internal static class StateRuleRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var rules = app.MapGroup("/api/state-rules").WithTags("State").RequirePermission(Permissions.Admin);
        rules.MapGet("", ListAsync).WithSummary("List the rules that were defined here");
        rules.MapGet("/{pattern}", GetAsync).WithSummary("Read a rule");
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

    private static async Task<Reply<StateRuleDefinition>> GetAsync(string pattern, StateRuleEditor editor) =>
        await editor.GetAsync(pattern);

    private static async Task<Reply<StateRuleDefinition>> PutAsync(
        string pattern,
        Body<StateRuleDefinition> body,
        StateRuleEditor editor,
        UnitOfWork work
    )
    {
        var isNew = await editor.SaveAsync(work, pattern, body.Value);
        return Reply.Saved(body.Value with { Pattern = pattern }, isNew);
    }

    private static async Task<NoContent> DeleteAsync(string pattern, UnitOfWork work)
    {
        await StateRuleEditor.DeleteAsync(work, pattern);
        return TypedResults.NoContent();
    }
}
