using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Authorization;

namespace Showcase;

[
    Component("reviews", Shared = true, View = typeof(ReviewsView)),
    AllowAnonymous,
    Uploads(MaxBytes = 2 << 20, Types = ["image/*"])
]
internal sealed class Reviews : Component<ReviewsState>
{
    protected override ReviewsState Initial => new([]);

    [Action, RateLimit(5, "1m")]
    public async Task<ReviewsState> PostAsync(
        [Required, MaxLength(40)] string name,
        [Required, Length(5, 300)] string text,
        Upload? photo = null
    )
    {
        await (photo?.KeepAsync(TimeSpan.FromDays(30)) ?? Task.CompletedTask);
        Broadcast("review:posted", new { name });
        return State with { Newest = [new(name, text, photo?.Id), .. State.Newest.Take(5)] };
    }

    public static async Task<IResult> GetPhotoAsync(Guid id, IComponents components) =>
        await components.FindUploadAsync(id) is { } photo
            ? Results.Stream(photo.OpenRead(), photo.ContentType)
            : Results.NotFound();
}
