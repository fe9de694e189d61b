using Microsoft.AspNetCore.Mvc;

namespace Tandem.Host;

/// <summary>A list's query parameters.</summary>
internal readonly record struct Paging(
    [FromQuery(Name = "limit")] string? Limit,
    [FromQuery(Name = "after")] string? After
)
{
    public static implicit operator PageRequest(Paging paging) =>
        new(
            Query.Text(paging.Limit) is not { } text ? PageRequest.DefaultLimit
                : Numbers.ParseId(text) is >= 1 and <= PageRequest.MostItems and var limit ? (int)limit!
                : throw FieldErrors.Single("limit", $"Must be a whole number from 1 to {PageRequest.MostItems}."),
            Query.Text(paging.After)
        );
}
