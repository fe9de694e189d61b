using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Authorization;

namespace Showcase;

/// <summary>The newest reviews, which all visitors share.</summary>
[Component("reviews", Shared = true, View = typeof(ReviewsView)), AllowAnonymous]
[Uploads(MaxBytes = 2 * 1024 * 1024, Types = ["image/*"])]
internal sealed class Reviews : Component<ReviewsState>
{
    private const int MaxReviews = 6;

    protected override ReviewsState Initial => new([]);

    [Action, RateLimit(5, "1m")]
    public async Task<ReviewsState> PostAsync(
        [Required, MaxLength(40)] string name,
        [Required, Length(5, 300)] string text,
        Upload? photo = null
    )
    {
        // An upload expires after a day unless it is kept.
        if (photo is not null)
        {
            await photo.KeepAsync(TimeSpan.FromDays(30));
        }

        Broadcast("review:posted", new { name });

        var review = new Review(name, text, photo?.Id);
        return State with { Newest = [review, .. State.Newest.Take(MaxReviews - 1)] };
    }

    public static async Task<IResult> GetPhotoAsync(Guid id, IComponents components)
    {
        var photo = await components.FindUploadAsync(id);
        if (photo is null)
        {
            return Results.NotFound();
        }

        return Results.Stream(photo.OpenRead(), photo.ContentType);
    }
}
