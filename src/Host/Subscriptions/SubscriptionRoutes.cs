using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

internal static class SubscriptionRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var subscriptions = app.MapGroup("/api/subscriptions").WithTags("Events").Needs(Permissions.Admin);
        subscriptions.MapGet("", ListAsync).WithSummary("List subscriptions");
        subscriptions.MapGet("/{id}", GetAsync).WithSummary("Read a subscription");
        subscriptions
            .MapPut("/{id}", PutAsync)
            .Answers(200, 201)
            .WithSummary("Start a job for each matching event from now on");
        subscriptions.MapDelete("/{id}", DeleteAsync).WithSummary("Delete a subscription");
    }

    private static async Task<Reply<Page<Subscription>>> ListAsync(
        [AsParameters] Paging paging,
        Database database,
        JobKinds kinds
    ) => (await SubscriptionStore.ListAsync(database, null, paging)).Select(row => Subscription.From(row, kinds));

    private static async Task<Reply<Subscription>> GetAsync(string id, Database database, JobKinds kinds) =>
        await RequireAsync(database, id, kinds);

    private static async Task<Reply<Subscription>> PutAsync(
        string id,
        Body<SubscriptionDefinition> body,
        Subscriptions subscriptions,
        UnitOfWork work,
        JobKinds kinds
    )
    {
        var isNew = await subscriptions.SaveAsync(work, id, await subscriptions.UnmaskAsync(id, body.Value));
        return Reply.Saved(await RequireAsync(work, id, kinds), isNew);
    }

    private static async Task<NoContent> DeleteAsync(string id, Subscriptions subscriptions, UnitOfWork work) =>
        await subscriptions.DeleteAsync(work, id)
            ? TypedResults.NoContent()
            : throw TandemException.NotFound("subscription", id);

    private static async Task<Subscription> RequireAsync(ISqlSession session, string id, JobKinds kinds) =>
        (await SubscriptionStore.ListAsync(session, id, new())).Items is [var row]
            ? Subscription.From(row, kinds)
            : throw TandemException.NotFound("subscription", id);

    private sealed record Subscription(
        string Id,
        System.Text.Json.JsonElement Events,
        JsonObject? Where,
        JobRequest Job,
        IReadOnlyList<string> Warnings
    )
    {
        public static Subscription From(SubscriptionRow row, JobKinds kinds)
        {
            var definition = TandemJson.Read<SubscriptionDefinition>(Redactor.RedactJson(row.Definition));
            return new(row.Id, definition.Events, definition.Where, definition.Job, definition.Warnings(kinds));
        }
    }
}
