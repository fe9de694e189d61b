using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

/// <summary>The routes of subscriptions, which are all for admins.</summary>
internal static class SubscriptionRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var subscriptions = app.MapGroup("/api/subscriptions").WithTags("Events").RequirePermission(Permissions.Admin);
        subscriptions.MapGet("", ListAsync).WithSummary("List subscriptions");
        subscriptions
            .MapGet("/{id}", GetAsync)
            .WithMetadata(new ConditionalRoute())
            .Produces(304)
            .WithSummary("Read a subscription");
        subscriptions
            .MapPut("/{id}", PutAsync)
            .ProducesStatuses(200, 201)
            .WithSummary("Start a job for each matching event from now on");
        subscriptions.MapDelete("/{id}", DeleteAsync).WithSummary("Delete a subscription");
    }

    private static async Task<Reply<Page<Subscription>>> ListAsync(
        [AsParameters] Paging paging,
        SubscriptionService subscriptions,
        JobKinds kinds
    )
    {
        var rows = await subscriptions.ListAsync(paging);
        return rows.Select(row => Subscription.From(row, kinds));
    }

    private static async Task<Reply<Subscription>> GetAsync(
        string id,
        SubscriptionService subscriptions,
        JobKinds kinds
    )
    {
        var row = await subscriptions.RequireAsync(id);
        return new Reply<Subscription>(Subscription.From(row, kinds)) { ETag = TagOf(row), IsCacheable = true };
    }

    private static async Task<Reply<Subscription>> PutAsync(
        string id,
        DefinitionBody<SubscriptionDefinition, Subscription> body,
        DefinitionGuard guard,
        SubscriptionService subscriptions,
        UnitOfWork work,
        JobKinds kinds
    )
    {
        await CheckConditionAsync(id, guard, work);
        var definition = await subscriptions.UnmaskAsync(work, id, body.Value);
        var isNew = await subscriptions.SaveAsync(work, id, definition, fromRest: true);
        var row = await subscriptions.RequireAsync(id, work);
        return Reply.Saved(Subscription.From(row, kinds), isNew) with { ETag = TagOf(row) };
    }

    private static async Task<NoContent> DeleteAsync(
        string id,
        DefinitionGuard guard,
        SubscriptionService subscriptions,
        UnitOfWork work
    )
    {
        await CheckConditionAsync(id, guard, work);
        if (!await subscriptions.DeleteAsync(work, id))
        {
            throw TandemException.NotFound("subscription", id);
        }

        return TypedResults.NoContent();
    }

    private static Task CheckConditionAsync(string id, DefinitionGuard guard, UnitOfWork work) =>
        guard.CheckAsync("subscription", id, async () =>
            await SubscriptionService.FindAsync(work, id) is { } row ? TagOf(row) : null
        );

    private static string TagOf(SubscriptionRow row) => EntityTags.OfDefinition(row.Definition, row.SealedDefinition);

    private sealed record Subscription(
        string Id,
        JsonElement Events,
        JsonObject? Where,
        JobRequest Job,
        IReadOnlyList<string> Warnings
    )
    {
        public static Subscription From(SubscriptionRow row, JobKinds kinds)
        {
            var definition = TandemJson.Read<SubscriptionDefinition>(Redactor.RedactJson(row.Definition));
            var warnings = definition.FindWarnings(kinds);
            return new Subscription(row.Id, definition.Events, definition.Where, definition.Job, warnings);
        }
    }
}
