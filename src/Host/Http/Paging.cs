using Microsoft.AspNetCore.Mvc;

namespace Tandem.Host;

/// <summary>A list's query parameters.</summary>
internal readonly record struct Paging(
    [FromQuery(Name = "limit")] string? Limit,
    [FromQuery(Name = "after")] string? After
)
{
    public static implicit operator PageRequest(Paging paging) =>
        new(ParseLimit(paging.Limit), QueryParameters.TrimOrNull(paging.After));

    private static int ParseLimit(string? parameter)
    {
        if (QueryParameters.TrimOrNull(parameter) is not { } text)
        {
            return PageRequest.DefaultLimit;
        }

        if (Numbers.ParseId(text) is not { } limit || limit < 1 || limit > PageRequest.MaxLimit)
        {
            throw FieldErrors.Single("limit", $"Must be a whole number from 1 to {PageRequest.MaxLimit}.");
        }

        return (int)limit;
    }
}
