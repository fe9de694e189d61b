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
        subscriptions.MapGet("/{id}", GetAsync).WithSummary("Read a subscription");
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
        return Subscription.From(row, kinds);
    }

    private static async Task<Reply<Subscription>> PutAsync(
        string id,
        Body<SubscriptionDefinition> body,
        SubscriptionService subscriptions,
        UnitOfWork work,
        JobKinds kinds
    )
    {
        var definition = await subscriptions.UnmaskAsync(id, body.Value);
        var isNew = await subscriptions.SaveAsync(work, id, definition, fromRest: true);
        var row = await subscriptions.RequireAsync(id, work);
        return Reply.Saved(Subscription.From(row, kinds), isNew);
    }

    private static async Task<NoContent> DeleteAsync(string id, SubscriptionService subscriptions, UnitOfWork work)
    {
        if (!await subscriptions.DeleteAsync(work, id))
        {
            throw TandemException.NotFound("subscription", id);
        }

        return TypedResults.NoContent();
    }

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
